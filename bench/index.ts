// Runs the built package beside its peers. An argument picks the workloads whose names contain it.
import { deepStrictEqual, ok } from 'node:assert';
import { cpus } from 'node:os';
import { formatWorkloads } from './formats.js';
import { gifWorkload } from './gif.js';
import { kindWorkloads } from './kinds.js';
import { measure, type Workload } from './measure.js';
import { bitFields } from './rows/bit-fields.js';
import { message } from './rows/message.js';
import { records } from './rows/records.js';
import { ITEMS, workloadsOf } from './rows/row.js';
import { strings } from './rows/strings.js';
import { unions } from './rows/unions.js';
import { reportScaling } from './scaling.js';
import * as templates from './templates.js';

function requireAgreement({ name, contenders, essence = (result) => result }: Workload): void {
  const [first, ...others] = Object.entries(contenders).map(([who, run]) => ({ who, result: essence(run(), who) }));
  ok(Object.keys(Object(first.result)).length > 0, `${name}: there is nothing to compare`);
  for (const { who, result } of others)
    deepStrictEqual(result, first.result, `${name}: ${who} disagrees with ${first.who}`);
}

const [filter = ''] = process.argv.slice(2);
const workloads: Workload[] = [...formatWorkloads(filter), ...kindWorkloads()];
for (const row of [records, bitFields, strings, unions]) workloads.push(...(await workloadsOf(row, ITEMS)));
workloads.push(...(await workloadsOf(message)), await gifWorkload(), templates, templates.writing);

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
for (const workload of workloads.filter(({ name }) => name.includes(filter))) {
  requireAgreement(workload);
  const times = measure(workload);
  // Once more, now that generated code has taken over.
  requireAgreement(workload);
  const [ours] = times.values();
  console.log(`\n${workload.name}`);
  for (const [who, time] of times) {
    console.log(
      `  ${who.padEnd(14)}${time.toFixed(time < 10 ? 3 : 1).padStart(10)} µs${(time / ours).toFixed(2).padStart(9)} ×`,
    );
  }
}
if ('scaling'.includes(filter)) reportScaling();
