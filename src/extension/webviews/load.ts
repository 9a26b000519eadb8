import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import { rootOf } from "../../runs/store";

/** Loads the webview's bundle. `page` is a key of the table in webview/main.tsx. `subject` is the run's folder, or the page's suite. */
export function loadWebview(panel: vscode.WebviewPanel, extension: vscode.Uri, page: string, subject: string): void {
  const { webview } = panel;
  const assets = vscode.Uri.joinPath(extension, "dist", "webview");
  // A run's cases may have images.
  const project = page === "run" && vscode.Uri.file(rootOf(subject));
  const nonce = randomBytes(16).toString("hex");
  const asset = (name: string): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(assets, name));
  panel.iconPath = vscode.Uri.joinPath(extension, "media", "icon.png");
  webview.options = { enableScripts: true, localResourceRoots: project ? [assets, project] : [assets] };
  webview.html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; img-src ${webview.cspSource}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset("main.css")}">
<title>Burnish ${page}</title>
</head>
<body data-page="${page}" data-subject="${encodeURIComponent(subject)}" data-project="${project ? webview.asWebviewUri(project) : ""}">
<script nonce="${nonce}" src="${asset("main.js")}"></script>
</body>
</html>`;
}
