import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

/** Imports a `.md` file, a page's styles or a host script as its text, as the bundler does. */
const markdownAsText = {
  name: "markdown-as-text",
  enforce: "pre" as const,
  load: (id: string) =>
    /\.(?:md|styles|host\.\w+)$/.test(id) ? `export default ${JSON.stringify(readFileSync(id, "utf8"))}` : undefined,
};

export default defineConfig({
  plugins: [markdownAsText],
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: "engine",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{editor,peers,wine}/**"],
          testTimeout: 90_000,
          // The default leaves a core idle, which on two cores doubles the time.
          maxWorkers: "100%",
        },
      },
      {
        extends: true,
        test: {
          name: "editor",
          include: ["test/editor/**/*.test.ts"],
          testTimeout: 180_000,
          hookTimeout: 600_000,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: {
          name: "peers",
          include: ["test/peers/**/*.test.ts"],
          testTimeout: 300_000,
          hookTimeout: 1_200_000,
          sequence: { groupOrder: 2 },
        },
      },
      {
        extends: true,
        test: {
          name: "wine",
          include: ["test/wine/**/*.test.ts"],
          testTimeout: 300_000,
          hookTimeout: 1_200_000,
          fileParallelism: false,
          sequence: { groupOrder: 3 },
        },
      },
    ],
  },
});
