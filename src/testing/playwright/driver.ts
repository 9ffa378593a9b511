import { test } from "@playwright/test";
import type { VirtualFinger } from "../../input/virtual_finger.ts";
import type { PenOptions, VirtualPen } from "../../input/virtual_pen.ts";
import type { PointerOptions } from "../../input/virtual_pointer.ts";
import { PageDriver } from "../drivers/page.ts";

const MAX_ARGUMENT_LENGTH = 60;

/** A driver whose pen and finger calls are steps in Playwright's report and trace. */
export class SteppedDriver extends PageDriver {
  #isInStep = false;

  override pen(options?: PenOptions): VirtualPen {
    return this.#withSteps("pen", super.pen(options));
  }

  override touch(id = 0, options?: PointerOptions): VirtualFinger {
    return this.#withSteps(`touch(${id})`, super.touch(id, options));
  }

  override together(...actions: (() => unknown)[]): void {
    this.#step("together", () => super.together(...actions));
  }

  protected override runSection(title: string, send: () => Promise<void>): Promise<void> {
    return test.step(title, send);
  }

  #withSteps<T extends object>(name: string, pointer: T): T {
    return new Proxy(pointer, {
      get: (target, key, proxy) => {
        const member = Reflect.get(target, key);
        if (typeof member !== "function" || key in Object.prototype) return member;
        return (...args: unknown[]) => {
          const title = `${name}.${String(key)}(${args.map(describeArgument).join(", ")})`;
          const result = this.#step(title, () => member.apply(target, args));
          return result === target ? proxy : result;
        };
      },
    });
  }

  /** The inputs of `together` are merged, so the calls inside it have no steps of their own. */
  #step<T>(title: string, queue: () => T): T {
    if (this.#isInStep) return queue();
    this.#isInStep = true;
    this.startSection(title);
    try {
      return queue();
    } finally {
      this.#isInStep = false;
      this.startSection(undefined);
    }
  }
}

function describeArgument(value: unknown): string {
  const text = JSON.stringify(value) ?? typeof value;
  return text.length > MAX_ARGUMENT_LENGTH ? `${text.slice(0, MAX_ARGUMENT_LENGTH)}…` : text;
}
