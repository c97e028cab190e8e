// The page's end of the worker. Only the newest job matters.
import type { Answer, Job } from "./protocol.js";

/** Milliseconds that an outdated job may go on. Starting a new worker takes about as long. */
const PATIENCE = 500;

/** The worker's script is in the page, gzipped and in base64. */
export async function unpack(base64: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const script = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

export class Drawer {
  private worker: Worker | undefined;
  private busy = false;
  private waiting: Job | undefined;
  private timer: number | undefined;

  constructor(
    private readonly script: string,
    private readonly show: (answer: Answer) => void,
  ) {}

  draw(job: Job): void {
    this.waiting = job;
    if (this.busy) {
      this.timer ??= window.setTimeout(() => this.abandon(), PATIENCE);
    } else {
      this.next();
    }
  }

  private next(): void {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    this.busy = this.waiting !== undefined;
    if (this.waiting) {
      this.worker ??= this.start();
      this.worker.postMessage(this.waiting);
      this.waiting = undefined;
    }
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      if (!this.waiting) {
        this.show(data);
      }
      this.next();
    };
    worker.onerror = (event) => {
      const message = `Graphviz could not run: ${event.message}`;
      this.show({ stock: message, ours: message, messages: [{ level: "error", message }] });
      this.abandon();
    };
    return worker;
  }

  private abandon(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }
}
