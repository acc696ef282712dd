// What launch.json may hold for poly65. scripts/vsix.mjs puts it into the manifest, so that it cannot differ from the adapter.

import { launchSchema } from "../../../src/cli/commands/dap/settings.js";

// The editor sets `noDebug` itself, and the extension finds a program if none is named.
const { noDebug, ...properties } = launchSchema().properties ?? {};

export const LAUNCH_SCHEMA = { properties };
