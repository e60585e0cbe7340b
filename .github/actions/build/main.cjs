// Hands the inputs and the runner's cache token on to `run`. They travel as variables, so no shell reads them as code, and
// no other step of the job gets the token.
const { spawn } = require('node:child_process');
const { join } = require('node:path');

const build = spawn(join(__dirname, 'run'), { stdio: 'inherit' });
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => build.kill(signal));
}
build.on('exit', (status) => process.exit(status ?? 1));
