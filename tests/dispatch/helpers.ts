import { createHost, defineGesture } from "nibhost";

/** A 500 by 500 host without the user's plugins, whose errors are kept in `host.errors` and not printed. */
export function quietHost(options = {}) {
  return createHost({ discover: false, onError() {}, onNotice() {}, ...options });
}

/** Adds a handler that notes each event's phase, and accepts it unless told to `ignore`. Gives the notes. */
export function listen(target, kind, { ignore = false, note = (event) => event.phase } = {}) {
  const heard = [];
  target.on(kind, (event) => {
    heard.push(note(event));
    if (ignore) event.ignore();
  });
  return heard;
}

/** A touch event in words, such as `update 1*:still 2:down`. The star marks the primary finger. */
export function touchNote({ phase, points }) {
  return [phase, ...points.map(({ id, primary, state }) => `${id}${primary ? "*" : ""}:${state}`)].join(" ");
}

/** Grabs a gesture, and gives the list that its events go into. `react` is the rest of the handler. */
export function grab(target, gesture, params = {}, react = () => {}) {
  const events = [];
  target.grabGesture(gesture, (event) => {
    events.push(event);
    react(event);
  }, params);
  return events;
}

/** The states of a gesture's events, with each run of updates as one. */
export function states(events) {
  return events.map(({ state }) => state).filter((state, i, all) => state !== "updated" || all[i - 1] !== state);
}

/** The data of each gesture that finished. */
export function finished(events) {
  return events.filter(({ state }) => state === "finished").map(({ data }) => data);
}

/** A gesture that starts at a pointer's first move and finishes at its lift, with the moves as its data. */
export function drag(name = "drag") {
  return defineGesture({
    name,
    params: { consume: false },
    begin({ params }) {
      let [down, moves] = [false, 0];
      return {
        feed({ phase }, out) {
          down ||= phase === "down";
          if (down && phase === "move") out.trigger({ moves: ++moves });
          if (moves && phase === "up") out.finish();
          if (moves && params.consume) out.consume();
        },
      };
    },
  });
}

/** For each position, whether there is paint on the white canvas. */
export async function inkAt(host, ...positions) {
  const image = await host.grab();
  return positions.map(([x, y]) => image.pixel(x, y).some((channel) => channel < 250));
}

/** One report a move, so that a test can list every event. */
export const JUMP = { duration: 5 };

/** Moves fingers at once, each given as `[x0, y0, x1, y1]`, and lifts them together. */
export function moveFingers(host, lines, duration = 200) {
  host.together(
    ...lines.map(([x0, y0, x1, y1], id) => () => host.touch(id).down(x0, y0).lineTo(x1, y1, { duration }).up()),
  );
}
