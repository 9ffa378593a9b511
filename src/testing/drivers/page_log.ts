import type { ConsoleMessage, Page } from "playwright-core";

const MAX_TEXT_LENGTH = 32_768;
const MAX_ERRORS = 100;

/** What a page logs and throws. */
export class PageLog {
  /** The end of both, as lines. */
  text = "";
  /** The different messages of its uncaught errors. */
  readonly errors: string[] = [];
  /** Stops listening. */
  readonly stop: () => void;

  constructor(page: Page) {
    const add = (line: string) => void (this.text = `${this.text}${line}\n`.slice(-MAX_TEXT_LENGTH));
    const logged = (message: ConsoleMessage) => add(message.text());
    const thrown = ({ message }: Error) => {
      if (this.errors.length < MAX_ERRORS && !this.errors.includes(message)) this.errors.push(message);
      add(`Uncaught: ${message}`);
    };
    page.on("console", logged).on("pageerror", thrown);
    this.stop = () => void page.off("console", logged).off("pageerror", thrown);
  }
}
