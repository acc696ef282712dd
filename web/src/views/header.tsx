// The bar at the top: examples, files in and out, and the two menus that it opens.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import logo from "../logo.svg";
import { EXAMPLES } from "../project/examples.js";
import { SHORTCUTS } from "../state/shortcuts.js";
import { switchTheme } from "../state/theme.js";
import { openFiles, share } from "../state/transfers.js";
import { replaceProject } from "../state/workspace.js";
import { Button } from "./controls.js";
import { Downloads } from "./downloads.js";

const EDITOR_KEYS = [
  { keys: "F9", help: "Set or clear a breakpoint" },
  { keys: "F8", help: "Go to the next error" },
  { keys: "Ctrl+B", help: "Go to the definition" },
  { keys: "Ctrl+Space", help: "Complete a name" },
  { keys: "Ctrl+F", help: "Find and replace" },
  { keys: "Esc, Tab", help: "Leave the editor" },
];

function Examples(): JSX.Element {
  const choose = (select: HTMLSelectElement): void => {
    const { title, project } = EXAMPLES[Number(select.value)]!;
    select.value = "";
    replaceProject(project, `Opened “${title}”.`);
  };
  return (
    <select class="examples" aria-label="Examples" onChange={({ currentTarget }) => choose(currentTarget)}>
      <option value="" hidden>
        Examples
      </option>
      {EXAMPLES.map(({ title }, index) => (
        <option key={title} value={index}>
          {title}
        </option>
      ))}
    </select>
  );
}

function Opener(): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const take = (chooser: HTMLInputElement): void => {
    openFiles([...chooser.files!]);
    // Clearing the input means that the same file can be chosen again.
    chooser.value = "";
  };
  return (
    <>
      <input ref={input} type="file" multiple hidden onChange={({ currentTarget }) => take(currentTarget)} />
      <Button icon="open" label="Open" onClick={() => input.current?.click()} />
    </>
  );
}

function Keys(): JSX.Element {
  return (
    <div id="keys" class="menu" popover="auto">
      <h2>Keys</h2>
      <dl class="keys">
        {[...Object.values(SHORTCUTS), ...EDITOR_KEYS].map(({ keys, help }) => (
          <div key={keys}>
            <dt>{help}</dt>
            <dd>
              <kbd>{keys}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function Header(): JSX.Element {
  return (
    <header>
      <h1>
        <img src={logo} alt="" />
        poly65 <span>playground</span>
      </h1>
      <Examples />
      <Opener />
      <Button icon="download" label="Download" opens="downloads" />
      <Downloads />
      <Button icon="share" label="Share" onClick={share} />
      <Button icon="keys" label="Keys" look="bare" opens="keys" />
      <Keys />
      <Button icon="theme" label="Light or dark" look="bare" onClick={switchTheme} />
    </header>
  );
}
