// Preloaded into a command, this counts the calls that change a file, and makes one of them go wrong.
// FAIL_AT is its number. FAIL_BY is "kill", which cuts a write off halfway, or "full", as on a full disk.
const fs = require("node:fs");

let calls = 0;
for (const name of ["writeSync", "copyFileSync", "linkSync", "renameSync", "ftruncateSync"]) {
  const original = fs[name];
  fs[name] = (...args) => {
    const isMessage = args[0] === 1 || args[0] === 2;
    if (isMessage || ++calls !== Number(process.env.FAIL_AT)) return original(...args);
    if (process.env.FAIL_BY === "kill") {
      // The system cuts a write only between pages.
      if (name === "writeSync" && args[3] > 8192) original(args[0], args[1], args[2], 4096, args[4]);
      process.kill(process.pid, "SIGKILL");
    }
    if (name === "renameSync" || name === "ftruncateSync") return original(...args);
    throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
  };
}
