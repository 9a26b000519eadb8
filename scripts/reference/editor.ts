import * as z from "zod";
import manifest from "../../package.json";
import { defaultNote, typeName } from "./keys";
import { code, page, prose, table } from "./markdown";

const settingSchema = z.object({
  type: z.string(),
  default: z.unknown(),
  scope: z.string().optional(),
  description: z.string().default(""),
  markdownDescription: z.string().optional(),
});

const SCOPE_NOTES: Record<string, string> = {
  machine: " A workspace cannot set it.",
  "language-overridable": " It can be set for each language.",
};

export function editorPage(): string {
  const { commands, menus, configuration } = manifest.contributes;
  const inPalette = (id: string): string => {
    const when = menus.commandPalette.find(({ command }) => command === id)?.when;
    return when === undefined ? "Always" : when === "false" ? "No" : "When it applies";
  };
  return page("Editor commands and settings", "package.json", [
    "To install the extension, run `npm run package`, then **Extensions: Install from VSIX…**. To try it without installing, run `npm run editor` or press F5. The walkthrough **Optimize Your First Prompt** needs no model.",
    "## Commands",
    "The palette lists the everyday commands after “Burnish:”. Find the others under **Burnish: More…**, which says what each is for, or in the **Prompts** and **Runs** views: right-click an item. Bind any command to a key by its id.",
    table(
      ["Command", "Id", "In the palette"],
      commands.map(({ command, title }) => [title, code(command), inPalette(command)]),
    ),
    "## Settings",
    table(["Setting", "Type", "Meaning"], Object.entries(configuration.properties).map(settingRow)),
  ]);
}

function settingRow([name, declared]: [string, unknown]): string[] {
  const setting = settingSchema.parse(declared);
  // A `command:` link works only inside VS Code.
  const meaning = setting.markdownDescription?.replace(/\[([^\]]+)\]\(command:[^)]+\)/g, "**$1**");
  const notes = defaultNote(setting.default) + (SCOPE_NOTES[setting.scope ?? ""] ?? "");
  return [code(name), typeName(setting.type), (meaning ?? prose(setting.description)) + notes];
}
