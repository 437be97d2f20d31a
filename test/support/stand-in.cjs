// Takes the client's place. It notes how it was opened, then runs the shell script that the test wrote for its role.
const { spawn } = require('node:child_process');
const { appendFileSync, existsSync, readFileSync, rmSync } = require('node:fs');

const { MAULT_ROOT, MAULT_SESSION, STAGE, COST = '0.25' } = process.env;
const record = JSON.parse(readFileSync(`${MAULT_ROOT}/.mault/sessions/${MAULT_SESSION}.json`, 'utf8'));
const opening = { args: process.argv.slice(2), cwd: process.cwd(), pid: process.pid, env: process.env, record };
appendFileSync(`${STAGE}/openings.jsonl`, `${JSON.stringify(opening)}\n`);

const conversation = `${STAGE}/${record.role}.jsonl`;
if (existsSync(conversation)) process.stdout.write(readFileSync(conversation));

const script = `${STAGE}/${record.role}.sh`;
if (existsSync(script)) spawn('sh', [script], { stdio: ['ignore', 2, 2] }).on('exit', finish);
else finish(0);

/** A script that leaves a number of seconds in the file `outage` has met a usage limit that lasts so long. */
function finish(code) {
  const outage = `${STAGE}/outage`;
  if (existsSync(outage)) {
    const resetsAt = Math.ceil(Date.now() / 1000) + Number(readFileSync(outage, 'utf8'));
    rmSync(outage, { force: true });
    console.log(JSON.stringify({ type: 'rate_limit_event', rate_limit_info: { status: 'rejected', resetsAt } }));
    console.log(JSON.stringify({ type: 'result', is_error: true, total_cost_usd: 0, api_error_status: 429 }));
    process.exitCode = 1;
    return;
  }
  console.log(
    JSON.stringify({ type: 'result', is_error: code !== 0, total_cost_usd: Number(COST), result: 'All done.' }),
  );
  process.exitCode = code;
}
