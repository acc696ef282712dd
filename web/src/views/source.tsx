// The files' tabs, the settings of the build, and the editor.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { plural } from "../../../src/base/text.js";
import { withoutFile } from "../project/project.js";
import { report } from "../state/assembly.js";
import { changeProject, openFile, openPath, project, replaceProject } from "../state/workspace.js";
import { Button, Choice, Switcher } from "./controls.js";
import { NewFile } from "./new-file.js";
import { isTextOpen, mountEditor } from "./source-editor.js";

function openTab(path: string): void {
  openPath.value = path;
}

/** This notice is for a file that the build does not read, and so says nothing about. */
function Unused({ path }: { path: string }): JSX.Element {
  const { main } = project.value;
  const remove = (): void => replaceProject(withoutFile(project.value, path), `Removed ${path}.`);
  return (
    <div class="banner">
      <p>{main} does not use this file.</p>
      {isTextOpen.value && (
        <Button icon="run" label="Assemble this one" onClick={() => changeProject({ main: path })} />
      )}
      <Button icon="cross" label="Remove" onClick={remove} />
    </div>
  );
}

export function Source(): JSX.Element {
  const { files, main, dialect, cpu } = project.value;
  const { path, bytes } = openFile.value;
  const built = report.value;
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => mountEditor(holder.current!), []);
  const all = new Set(files.map((file) => file.path));
  // The files that the build reads come first.
  const paths = [...new Set([main, ...(built?.files ?? []), ...all])].filter((each) => all.has(each));
  return (
    <>
      <div class="bar">
        <Switcher label="Files" names={paths} current={path} onChoose={openTab} />
        <NewFile />
        <Choice
          label="Dialect"
          value={dialect}
          choices={built?.dialects ?? []}
          automatic={built?.dialect}
          onChange={(chosen) => changeProject({ dialect: chosen, cpu: undefined })}
        />
        <Choice
          label="CPU"
          value={cpu}
          choices={built?.cpus ?? []}
          onChange={(chosen) => changeProject({ cpu: chosen })}
        />
      </div>
      {built && path !== main && !built.files.includes(path) && <Unused path={path} />}
      <div class="editor" ref={holder} hidden={!isTextOpen.value} />
      {!isTextOpen.value && <p class="editor empty">This file is not text. It has {plural(bytes.length, "byte")}.</p>}
    </>
  );
}
