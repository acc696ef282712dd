// Build tasks: one for each folder that has a poly65.json, and one for the program that the active file is part of.

import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import type { ProgramInfo } from "../../../src/tools/language-server/program-request.js";
import { AS_NODE, argumentsOf, sourceOf } from "./poly65.js";

interface Definition extends vscode.TaskDefinition {
  readonly args: string[];
}

export class BuildTasks implements vscode.TaskProvider {
  constructor(
    private readonly poly65: string,
    private readonly activeProgram: () => Promise<ProgramInfo | null>,
  ) {}

  async provideTasks(): Promise<vscode.Task[]> {
    const folders = vscode.workspace.workspaceFolders ?? [];
    const tasks = folders
      .filter(({ uri }) => fs.existsSync(path.join(uri.fsPath, "poly65.json")))
      .map((folder) => this.buildTask(["build"], folder, "build"));
    const program = await this.activeProgram();
    const uri = program && vscode.Uri.parse(program.main);
    const folder = uri && vscode.workspace.getWorkspaceFolder(uri);
    if (!folder) return tasks;
    const source = sourceOf(uri);
    return [...tasks, this.buildTask(["build", ...argumentsOf(source)], folder, `build ${source.program}`)];
  }

  /** Resolves a task that the user has written in tasks.json. */
  resolveTask({ definition, scope, name }: vscode.Task): vscode.Task {
    return this.task(definition as Definition, scope ?? vscode.TaskScope.Workspace, name);
  }

  private buildTask(args: string[], folder: vscode.WorkspaceFolder, name: string): vscode.Task {
    const task = this.task({ type: "poly65", args }, folder, name);
    task.group = vscode.TaskGroup.Build;
    return task;
  }

  private task(definition: Definition, scope: vscode.WorkspaceFolder | vscode.TaskScope, name: string): vscode.Task {
    const execution = new vscode.ProcessExecution(process.execPath, [this.poly65, ...definition.args], {
      env: AS_NODE,
    });
    return new vscode.Task(definition, scope, name, "poly65", execution, "$poly65");
  }
}
