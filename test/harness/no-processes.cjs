// For "npm run test:unit": a test that starts a process does not belong there.
const processes = require("node:child_process");

for (const name of ["exec", "execFile", "execFileSync", "execSync", "fork", "spawn", "spawnSync"]) {
  processes[name] = () => {
    throw new Error('This test starts a process. Move it to a file without ".unit" in its name.');
  };
}
