// A program that owns the server's socket, and passes its clients' bytes on through standard input and output. Clients
// send files with their bytes, which only C's recvmsg can receive, and Node cannot call that. So it runs under Deno, in a
// process of its own: deno run -A relay_program.ts SOCKET KEYMAP. It imports nothing. relay.ts describes its packets.

const [OPENED, CLOSED, BYTES, FILES, BYTES_WITH_KEYMAP, CLOSE_FILE] = [0, 1, 2, 3, 4, 5];
const [AF_UNIX, SOCK_STREAM, SOL_SOCKET, SCM_RIGHTS, POLLIN, MSG_NOSIGNAL] = [1, 1, 1, 1, 1, 0x4000];
const SO_PEERCRED = 17;
const CONTROL_HEADER_BYTES = 16;

const { symbols: c } = Deno.dlopen("libc.so.6", {
  socket: { parameters: ["i32", "i32", "i32"], result: "i32" },
  bind: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  listen: { parameters: ["i32", "i32"], result: "i32" },
  accept: { parameters: ["i32", "pointer", "pointer"], result: "i32" },
  getsockopt: { parameters: ["i32", "i32", "i32", "buffer", "buffer"], result: "i32" },
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "u64"], result: "i32" },
  write: { parameters: ["i32", "buffer", "u64"], result: "i32" },
  recvmsg: { parameters: ["i32", "buffer", "i32"], result: "i32" },
  sendmsg: { parameters: ["i32", "buffer", "i32"], result: "i32" },
});

const addressOf = (view: ArrayBufferView<ArrayBuffer>) => BigInt(Deno.UnsafePointer.value(Deno.UnsafePointer.of(view)));
// These live as long as the program, so their addresses stay valid.
const data = new Uint8Array(65536);
const control = new Int32Array(260);
const vector = new BigUint64Array(2);

/** A `struct msghdr` for some of `data` and of `control`. */
function messageHeader(length: number, controlLength: number): BigUint64Array<ArrayBuffer> {
  vector.set([addressOf(data), BigInt(length)]);
  return BigUint64Array.of(0n, 0n, addressOf(vector), 1n, addressOf(control), BigInt(controlLength), 0n);
}

/** Reads or writes all of some bytes. The program ends when nibhost has gone. */
function transfer(call: typeof c.read, file: number, bytes: Uint8Array<ArrayBuffer>): void {
  for (let done = 0, count; done < bytes.length; done += count) {
    if ((count = call(file, bytes.subarray(done), BigInt(bytes.length - done))) <= 0) Deno.exit();
  }
}

function report(kind: number, client: number, body = new Uint8Array()): void {
  const packet = new Uint8Array(12 + body.length);
  packet.set(new Uint8Array(Uint32Array.of(kind, client, body.length).buffer));
  packet.set(body, 12);
  transfer(c.write, 1, packet);
}

/** Accepts a client, and reports it with its `struct ucred`, which begins with its process id. */
function admit(): void {
  const [socket, credentials] = [c.accept(listener, null, null), new Uint8Array(12)];
  c.getsockopt(socket, SOL_SOCKET, SO_PEERCRED, credentials, Uint32Array.of(credentials.length));
  clients.set(++lastClient, socket);
  report(OPENED, lastClient, credentials);
}

function receive(client: number, socket: number): void {
  const header = messageHeader(data.length, control.byteLength);
  const length = c.recvmsg(socket, header, 0);
  if (length <= 0) {
    c.close(socket);
    clients.delete(client);
    return report(CLOSED, client);
  }
  if (header[5]) report(FILES, client, new Uint8Array(control.buffer).subarray(CONTROL_HEADER_BYTES, control[0]));
  report(BYTES, client, data.subarray(0, length));
}

function obey(): void {
  const head = new Uint32Array(3);
  transfer(c.read, 0, new Uint8Array(head.buffer));
  const [kind, target, length] = head;
  transfer(c.read, 0, data.subarray(0, length));
  if (kind === CLOSE_FILE) return void c.close(target);
  control.set([CONTROL_HEADER_BYTES + 4, 0, SOL_SOCKET, SCM_RIGHTS, keymap]);
  const header = messageHeader(length, kind === BYTES_WITH_KEYMAP ? CONTROL_HEADER_BYTES + 8 : 0);
  if (clients.has(target)) c.sendmsg(clients.get(target)!, header, MSG_NOSIGNAL);
}

const encode = (text: string) => new TextEncoder().encode(`${text}\0`);
const address = Uint8Array.of(AF_UNIX, 0, ...encode(Deno.args[0]));
const listener = c.socket(AF_UNIX, SOCK_STREAM, 0);
if (c.bind(listener, address, address.length) || c.listen(listener, 16)) Deno.exit(1);
const keymap = c.open(encode(Deno.args[1]), 0);
/** Each client's socket, by a number that is never used again. */
const clients = new Map<number, number>();
let lastClient = 0;

report(OPENED, 0, new Uint8Array(Int32Array.of(Deno.pid).buffer));
while (true) {
  const watched = [...clients];
  const files = Int32Array.from([0, listener, ...clients.values()].flatMap((file) => [file, POLLIN]));
  if (c.poll(files, BigInt(files.length / 2), -1) <= 0) continue;
  const isReady = (index: number) => files[2 * index + 1] >> 16 !== 0;
  if (isReady(0)) obey();
  if (isReady(1)) admit();
  watched.forEach(([client, socket], index) => isReady(index + 2) && receive(client, socket));
}
