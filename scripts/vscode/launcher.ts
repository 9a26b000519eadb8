// Stands in for the desktop executable in `runTests`: the same arguments, output and exit code, on code-server.
import { parseArgs } from "node:util";
import type { Page } from "playwright-core";
import { z } from "zod";
import { launchChromium } from "./chromium";
import { startServer, windowUrl } from "./server";

const suiteTimeoutMs = 600_000;

/** The workbench logs through the same channel as the suite. These lines come on every run, and mean nothing. */
const startUpNoise = [
  "Resolving connection token",
  "Resolved connection token",
  "Creating a socket",
  "Creation of workbench contribution",
  "Ignoring fetching additional builtin extensions",
  "Updating additional builtin extensions",
  "Timed out waiting for authentication provider 'github'",
  "Cannot find module './build/Release/watchdog'",
  "[reconnection-grace-time]",
  "[Service Worker]",
  "[AccountPolicyGate]",
  "[AgentHost",
];

const testPaths = z.object({ extensionDevelopmentPath: z.string(), extensionTestsPath: z.string() });

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ strict: false });
  const workspace = z.string().parse(positionals[0]);
  // Without the smoke test driver, VS Code silently ignores the paths of the tests.
  const server = await startServer({ vscodeOptions: ["enable-smoke-test-driver"] });
  try {
    const browser = await launchChromium();
    try {
      return await runSuite(await browser.newPage(), windowUrl(server, workspace, testPaths.parse(values)));
    } finally {
      await browser.close();
    }
  } finally {
    await server.stop();
  }
}

async function runSuite(page: Page, url: string): Promise<number> {
  await page.exposeFunction("codeAutomationLog", (level: string, args: unknown[]) => {
    if (startUpNoise.some((start) => String(args[0]).startsWith(start))) return;
    (level === "error" ? console.error : console.log)(...args);
  });
  await page.addInitScript("window.codeAutomationExit = (code) => { window.suiteResult = { code }; }");
  await page.goto(url, { timeout: 120_000 });
  await page.waitForFunction("window.suiteResult", undefined, { timeout: suiteTimeoutMs, polling: 100 });
  return page.evaluate<number>("window.suiteResult.code");
}

main().then(
  (code) => {
    process.exitCode = code;
  },
  (error: unknown) => {
    console.error("The suite did not run to its end.", error);
    process.exitCode = 1;
  },
);
