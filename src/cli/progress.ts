import { bytes } from "../base/text/wording";
import type { ProgressUpdate } from "../engine/execution/shell";
import { describeCases, phaseOf } from "../reports/status";
import type { RunEvent } from "../runs/events";
import { foldAll, isSearch, type RunView, scoreSummaryOf, trendOf } from "../runs/view";
import { describeEstimate, describeUsage, heightsOf, progressOf, scoreText } from "../runs/view/wording";
import { logEvent, logsJson } from "./log";
import { bar, colorsFor, harmless, oneLine, sparkline, tell, tellWarning } from "./terminal";

const REDRAW_MS = 100;
/** A CI log gets a line now and then, in place of a bar. */
const LOG_EVERY_MS = 30_000;

/** Draws a run on standard error: a line for each candidate, above a bar that is redrawn in place. */
export class ProgressDisplay {
  private readonly live = process.stderr.isTTY === true && process.env.TERM !== "dumb" && !logsJson();
  private readonly colors = colorsFor(process.stderr);
  view: RunView | undefined;
  private drawnAt = performance.now();
  private barShown = false;
  private heldBack: string[] | undefined;
  /** Notices that the preview has shown already. */
  readonly told = new Set<string>();

  /** Holds the bar and the lines back while the user is being asked. */
  async paused<T>(asking: () => Promise<T>): Promise<T> {
    this.clear();
    this.heldBack = [];
    try {
      return await asking();
    } finally {
      for (const line of this.heldBack) tell(line);
      this.heldBack = undefined;
    }
  }

  onEvent(event: RunEvent): void {
    this.view = foldAll(this.view, [event]);
    if (logsJson()) {
      logEvent(this.view?.started.run, event);
      return;
    }
    const line = this.view && this.lineFor(event, this.view);
    if (this.heldBack) {
      if (line) this.heldBack.push(line);
      return;
    }
    if (line) {
      this.clear();
      tell(line);
    }
    const { view } = this;
    if (view && !view.ended) this.draw(() => this.status(view), this.live && (line !== undefined || !this.barShown));
  }

  onDownload({ what, done, total }: { what: string; done: number; total: number }): void {
    this.draw(() => `${bar(done / total, 20)} ${what}: ${bytes(done)} of ${bytes(total)}`, !this.barShown && this.live);
  }

  onProgress(update: ProgressUpdate): void {
    if (update.kind === "warning") tellWarning(update.message);
    if (update.kind === "text" || update.kind === "warning") return;
    const text =
      update.kind === "step"
        ? update.message
        : `Step ${update.curve.length}: KL ${update.curve.at(-1)?.toFixed(2)} · ${update.text}`;
    this.draw(() => oneLine(text, 400), this.live);
  }

  clear(): void {
    if (this.barShown) process.stderr.write("\r\x1b[2K");
    this.barShown = false;
  }

  private draw(text: () => string, now: boolean): void {
    if (!now && performance.now() - this.drawnAt < (this.live ? REDRAW_MS : LOG_EVERY_MS)) return;
    this.drawnAt = performance.now();
    if (!this.live) {
      tell(text());
      return;
    }
    process.stderr.write(`\r\x1b[2K${oneLine(text(), (process.stderr.columns || 80) - 1)}`);
    this.barShown = true;
  }

  private status(view: RunView): string {
    const scores = trendOf(view).map(({ score }) => score);
    const best = scores.at(-1) ?? null;
    const trend =
      best === null
        ? []
        : [
            `best ${scoreText(view.started, best)} ${sparkline(heightsOf(view.started, scores.filter((score) => score !== null).slice(-12)))}`,
          ];
    return `${bar(progressOf(view), 16)} ${[...trend, describeUsage(view.usage, view.elapsedMs), phaseOf(view)].join(" · ")}`;
  }

  private lineFor(event: RunEvent, view: RunView): string | undefined {
    const { dim, green, yellow } = this.colors;
    const width = this.live ? (process.stderr.columns || 80) - 1 : 200;
    if (event.type === "notice" && !this.told.has(event.message)) return yellow(harmless(event.message));
    if (event.type === "planned") {
      const { plan, reason } = event;
      const estimate = describeEstimate(plan).replace("About", "In all, about");
      return harmless(`${reason} ${describeCases({ ...view.started, plan })}. ${estimate}.`);
    }
    if (event.type === "pause")
      return event.message === null ? dim("Continuing.") : yellow(harmless(`Paused. ${event.message}`));
    if (event.type === "proposal-failed") return yellow(oneLine(`A proposal failed. ${event.cause}`, 400));
    if (event.type === "searched") return dim(`${event.reason}.`);
    if (event.type !== "rated" || !isSearch(view.started)) return undefined;

    const candidate = view.candidates.get(event.candidate);
    const score = event.dropped ? null : scoreSummaryOf(view, candidate).score;
    const head = `${`#${event.candidate}`.padStart(4)} ${scoreText(view.started, score).padStart(4)}  `;
    const line =
      head +
      oneLine(event.dropped ? `${candidate?.move}: ${event.dropped}` : (candidate?.reason ?? ""), width - head.length);
    return event.dropped ? dim(line) : event.best === event.candidate && event.best !== 0 ? green(line) : line;
  }
}
