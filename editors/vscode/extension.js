const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = vscode.workspace.getConfiguration("modus").get("path");
  // Other schemes, such as the old side of a diff, are not part of any program.
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "modusfile" }));
  client = new LanguageClient("modus", "Modus", { command, args: ["lsp"] }, { documentSelector });
  return client.start();
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
