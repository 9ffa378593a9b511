import { filterTrace } from "../../../mod.ts";
import { checkFit } from "../../input/fit.ts";
import { pictureFormat } from "../../export/pictures.ts";
import { PageDriver } from "../../testing/drivers/page.ts";
import { launchApp, openPage } from "../../testing/mod.ts";
import type { Command } from "../command.ts";
import { areaOf, checkFolderOf, DRIVER_FLAGS, driverOptions, loadHook, oneOf, whileDriving } from "../driving.ts";
import { FILTER_FLAGS, filtersOf, loadRecording, RECORDING_FLAGS, seedOf, Settings } from "../settings.ts";
import { say } from "../terminal.ts";

const drive: Command = {
  usage: "REC --app CMD | --url URL",
  about: "Positions are measured from the corner of the window. Faults are not repaired unless you add --filter " +
    "repair.",
  operands: [1, 1],
  flags: {
    ...DRIVER_FLAGS,
    area: { value: "X,Y,WxH", help: "With --app: use only this part of the window, such as its canvas" },
    fit: {
      value: "FIT",
      help: "How to place the recording: contain fits the whole tablet (the default), ink fits what was drawn, and " +
        "none keeps its positions",
    },
    screenshot: { value: "FILE", help: "Save a picture of the window at the end" },
    video: { value: "FILE", help: "Save a video of the run, with the pen drawn on it" },
    "as-is": { help: "Replay an evemu file unchanged, as its own device, through the Wacom driver and its filters" },
    ...RECORDING_FLAGS,
    ...FILTER_FLAGS,
  },
  examples: [
    "drive sketch.evemu --app xournalpp --screenshot after.png",
    "drive sketch.evemu --app './my-editor --new' --area 0,40,800x560 --fit ink --fast",
    "drive report.evemu --app krita --as-is --screenshot seen.png",
    "drive sketch.evemu --url http://localhost:8000/ --element canvas --filter fault/lost-up --seed 3",
  ],
  async run(call) {
    const target = oneOf(call, ["app", "url"]);
    if (target === "url" && call.has("area")) throw call.wrong("--area goes only with --app; a page has --element");
    const options = { ...driverOptions(call), area: areaOf(call), video: call.text("video") };
    const screenshot = call.text("screenshot");
    const fit = call.text("fit") ?? "contain";
    checkFit(fit);
    if (screenshot) {
      pictureFormat(screenshot);
      await checkFolderOf(screenshot);
    }

    const setup = await loadHook(call, "setup");
    if (call.has("as-is")) {
      const clash = ["url", "fit", "filter", "fast", "video"].find((flag) => call.has(flag));
      if (clash) {
        throw call.wrong(`--as-is replays a recording unchanged into a program, so --${clash} cannot go with it`);
      }
      return await whileDriving(async () => {
        await using driver = await launchApp(call.required("app"), { ...options, evemu: call.operands[0] });
        await setup?.(driver);
        await driver.replay();
        if (screenshot) await driver.screenshot(screenshot);
      });
    }

    const settings = new Settings(call);
    const filters = filtersOf(call, settings, false);
    const recording = await loadRecording(call, call.operands[0]);
    settings.checkAllUsed();
    const { trace } = await filterTrace(recording, { filters, seed: seedOf(call), plugins: call.list("plugin") });

    return await whileDriving(async () => {
      await using driver = await (target === "app" ? launchApp : openPage)(call.required(target), options);
      await setup?.(driver);
      await driver.play(trace, { fit });
      if (driver instanceof PageDriver) driver.errors.forEach((error) => say(`Uncaught error in the page: ${error}`));
      if (screenshot) await driver.screenshot(screenshot);
    });
  },
};

export default drive;
