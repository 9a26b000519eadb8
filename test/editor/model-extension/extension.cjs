const vscode = require("vscode");

/** Calls a tool as an agent in the chat would, and shows what it is told. */
async function callTool() {
  const [name, suite] = (await vscode.window.showInputBox({ title: "Tool" })).split(" ");
  const content = await vscode.lm.invokeTool(name, { input: { suite } }).then(
    (result) => result.content[0].value,
    (error) => `Refused: ${error.message}`,
  );
  await vscode.workspace.fs.writeFile(
    vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, "told.txt"),
    Buffer.from(content),
  );
}

/** Gives VS Code a model of its own, which passes each request on to the endpoint in MOCK_MODEL_URL. */
exports.activate = () => {
  vscode.commands.registerCommand("mock.callTool", callTool);
  const model = {
    id: "sorter",
    name: "Sorter",
    family: "sorter",
    version: "1",
    maxInputTokens: 8000,
    maxOutputTokens: 1000,
  };
  vscode.lm.registerLanguageModelChatProvider("mock", {
    provideLanguageModelChatInformation: () => [{ ...model, capabilities: {} }],
    provideTokenCount: async () => 1,
    async provideLanguageModelChatResponse(_, given, { modelOptions }, progress) {
      const messages = given.map(({ role, content }) => ({
        role: role === vscode.LanguageModelChatMessageRole.User ? "user" : "assistant",
        content: content.map(({ value }) => value).join(""),
      }));
      const body = JSON.stringify({ model: model.id, messages, max_tokens: 200, ...modelOptions });
      const response = await fetch(`${process.env.MOCK_MODEL_URL}/chat/completions`, { method: "POST", body });
      const { choices } = await response.json();
      for (const piece of choices[0].message.content.split(/(?<= )/))
        progress.report(new vscode.LanguageModelTextPart(piece));
    },
  });
};
