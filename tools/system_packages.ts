/** A group of tests that needs system packages. */
interface Group {
  /** Their names in Debian. */
  packages: string[];
  /** Files that are there once they are installed. */
  files: string[];
}

const LIB = `/usr/lib/${Deno.build.arch}-linux-gnu`;

/** Every such group, by the name that tests ask for it with. */
const GROUPS: Record<string, Group> = {
  webgpu: {
    packages: ["mesa-vulkan-drivers", "libvulkan1"],
    files: [`${LIB}/libvulkan_lvp.so`, `${LIB}/libvulkan.so.1`],
  },
  opengl: {
    packages: ["libegl1", "libegl-mesa0", "libgl1-mesa-dri", "libgles2"],
    files: [`${LIB}/libEGL.so.1`, `${LIB}/libEGL_mesa.so.0`, `${LIB}/dri/swrast_dri.so`, `${LIB}/libGLESv2.so.2`],
  },
  fonts: { packages: ["fonts-dejavu-core"], files: ["/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"] },
  x11: {
    packages: ["xserver-xorg-core", "xserver-xorg-video-dummy", "libx11-6", "libxi6", "libxcursor1", "libxtst6"],
    files: [
      "/usr/lib/xorg/Xorg",
      "/usr/lib/xorg/modules/drivers/dummy_drv.so",
      ...["libXi.so.6", "libXcursor.so.1", "libXtst.so.6"].map((name) => `${LIB}/${name}`),
    ],
  },
  wacom: {
    packages: ["umockdev", "xserver-xorg-input-wacom"],
    files: ["/usr/bin/umockdev-run", "/usr/lib/xorg/modules/input/wacom_drv.so"],
  },
  umockdev: { packages: ["umockdev"], files: ["/usr/bin/umockdev-run"] },
  desktop: {
    packages: ["openbox", "x11-xkb-utils", "x11-utils", "xclip", "libxkbcommon0", "libx11-data"],
    files: [
      ...["openbox", "setxkbmap", "xprop", "xwininfo", "xclip"].map((name) => `/usr/bin/${name}`),
      `${LIB}/libxkbcommon.so.0`,
    ],
  },
  apps: { packages: ["qtbase5-examples", "xournalpp"], files: [`${LIB}/qt5/examples`, "/usr/bin/xournalpp"] },
  accessibility: {
    packages: ["at-spi2-core", "dbus-daemon"],
    files: ["/usr/libexec/at-spi-bus-launcher", "/usr/bin/dbus-daemon"],
  },
  wayland: {
    packages: ["qtwayland5", "xwayland", "libwayland-dev", "wayland-protocols", "xkb-data"],
    files: [
      `${LIB}/qt5/plugins/platforms/libqwayland-generic.so`,
      "/usr/bin/Xwayland",
      "/usr/share/wayland/wayland.xml",
      "/usr/share/wayland-protocols",
    ],
  },
  gtk: {
    packages: ["python3-gi", "gir1.2-gtk-3.0"],
    files: ["/usr/lib/python3/dist-packages/gi", `${LIB}/girepository-1.0/Gtk-3.0.typelib`],
  },
  browser: { packages: ["chromium"], files: ["/usr/bin/chromium"] },
  chromedriver: { packages: ["chromium", "chromium-driver"], files: ["/usr/bin/chromium", "/usr/bin/chromedriver"] },
  firefox: { packages: ["firefox-esr"], files: ["/usr/bin/firefox-esr"] },
  ffmpeg: { packages: ["ffmpeg"], files: ["/usr/bin/ffmpeg"] },
  vectors: { packages: ["librsvg2-bin", "poppler-utils"], files: ["/usr/bin/rsvg-convert", "/usr/bin/pdftoppm"] },
  print: {
    packages: ["colord-data", "libgs-common", "liblcms2-utils", "libtiff-tools", "qpdf"],
    files: [
      ...["transicc", "tiffinfo", "qpdf"].map((name) => `/usr/bin/${name}`),
      ...["colord/AdobeRGB1998.icc", "ghostscript/default_cmyk.icc"].map((name) => `/usr/share/color/icc/${name}`),
    ],
  },
  layers: { packages: ["python3-psd-tools"], files: ["/usr/lib/python3/dist-packages/psd_tools"] },
  hpgl: { packages: ["hp2xx"], files: ["/usr/bin/hp2xx"] },
  git: { packages: ["git"], files: ["/usr/bin/git"] },
  parallel: { packages: ["parallel"], files: ["/usr/bin/parallel"] },
  shells: { packages: ["zsh", "fish"], files: ["/usr/bin/zsh", "/usr/bin/fish"] },
  "gimp-brushes": { packages: ["gimp-data"], files: ["/usr/share/gimp/2.0/brushes"] },
  mypaint: {
    packages: ["libmypaint-dev", "mypaint-brushes", "gcc", "libc6-dev", "pkg-config"],
    files: ["/usr/include/libmypaint", "/usr/share/mypaint-data/2.0", "/usr/bin/gcc", "/usr/bin/pkg-config"],
  },
};

/** Whether a group's packages are installed. */
export function isInstalled(group: string): boolean {
  return GROUPS[group].files.every((file) => {
    try {
      return Boolean(Deno.statSync(file));
    } catch {
      return false;
    }
  });
}

/** Whether this is a run in which nothing may be skipped. */
export function inCi(): boolean {
  return !["", "0", "false"].includes(Deno.env.get("CI") ?? "");
}

/** Installs what the groups lack, as root or in CI. Otherwise it prints the line that would, and what is skipped. */
export async function provide(groups: string[] = Object.keys(GROUPS)): Promise<void> {
  const missing = groups.filter((group) => !isInstalled(group));
  if (!missing.length) return;
  const install = ["install", "-y", "--no-install-recommends", ...missing.flatMap((group) => GROUPS[group].packages)];
  const root = Deno.uid() === 0;
  if (!root && !inCi()) {
    console.log(`Skipping what needs: ${missing.join(", ")}. To run all of it:\n  sudo apt-get ${install.join(" ")}\n`);
    return;
  }
  for (const args of [["update"], install]) {
    const [program, ...rest] = [
      ...root ? [] : ["sudo"],
      "env",
      "DEBIAN_FRONTEND=noninteractive",
      "apt-get",
      "-qq",
      ...args,
    ];
    const { success } = await new Deno.Command(program, { args: rest, stdin: "null" }).spawn().status;
    if (!success && args === install) throw new Error(`Cannot install the packages for: ${missing.join(", ")}`);
  }
}
