// A spinning triangle, drawn by a renderer of one's own and filled with whatever is painted on the canvas.
//
//   deno run -A examples/live/triangle.ts            in a window, where a pen or a mouse paints
//   deno run -A examples/live/triangle.ts OUT.png    offscreen, one second in
import { createHost, openWindow, type Renderer, writeImage } from "nibhost";

const SHADER = /* wgsl */ `
@group(0) @binding(0) var<uniform> pose: vec2f; // The angle, and the window's width over its height.
@group(0) @binding(1) var picture: texture_2d<f32>;

struct Corner { @builtin(position) at: vec4f, @location(0) tint: vec3f, @location(1) uv: vec2f }

@vertex fn corner(@builtin(vertex_index) index: u32) -> Corner {
  let around = f32(index) * radians(120);
  let point = 0.8 * vec2f(sin(around), cos(around));
  let turned = vec3f(point.x * cos(pose.x), point.y, point.x * sin(pose.x));
  let tint = vec3f(f32(index == 0), f32(index == 1), f32(index == 2));
  return Corner(vec4f(turned.x / pose.y, turned.y, 0.5 + turned.z / 4, 1 + turned.z / 4), tint, 0.5 + point * vec2f(0.5, -0.5));
}

@fragment fn fill(corner: Corner) -> @location(0) vec4f {
  let paint = textureLoad(picture, vec2i(corner.uv * vec2f(textureDimensions(picture))), 0);
  return vec4f(paint.rgb * (0.2 + 0.8 * corner.tint), 1);
}`;

let pipeline: GPURenderPipeline;
let pose: GPUBuffer;

const triangle: Renderer = {
  depth: true,
  samples: 4,
  init({ device, format, depthFormat, sampleCount }) {
    const module = device.createShaderModule({ code: SHADER });
    pose = device.createBuffer({ size: 8, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    pipeline = device.createRenderPipeline({
      layout: "auto",
      vertex: { module, entryPoint: "corner" },
      fragment: { module, entryPoint: "fill", targets: [{ format }] },
      depthStencil: { format: depthFormat!, depthWriteEnabled: true, depthCompare: "less" },
      multisample: { count: sampleCount },
    });
  },
  frame({ device, pass, picture, width, height, time }) {
    device.queue.writeBuffer(pose, 0, Float32Array.of(time / 1500, width / height));
    const entries = [{ buffer: pose }, picture.createView()].map((resource, binding) => ({ binding, resource }));
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.draw(3);
  },
  release: () => pose.destroy(),
};

const [output] = Deno.args;
await using host = await createHost({ width: 480, height: 360 });
await using live = await openWindow(host, {
  window: output ? "offscreen" : undefined,
  bare: true,
  renderer: triangle,
});

if (output) {
  host.wait(1000);
  await writeImage(output, await live.grab());
} else {
  live.requestAnimationFrame(function spin() {
    live.requestAnimationFrame(spin);
  });
  if (!live.url) await live.nextFrame();
  console.log(`The window is ready ${live.url ?? ""}`);
  await live.closed;
}
