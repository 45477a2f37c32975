// `npm run fuzz [seconds] [seed]` feeds damaged input to our own parsers. `npm run fuzz FILE` tries a finding again.
import fs from 'node:fs';
import path from 'node:path';
import { randomSource } from '../support/list-mail';
import { projectRoot } from '../support/programs';
import { mutator } from './mutate';
import { seedsOf } from './seeds';
import { TARGETS } from './targets';
import { cpuTime } from './timed';

const FINDINGS = path.join(projectRoot, '.cache', 'fuzz');
const TOO_SLOW = 1500;

function faultOf(name, input) {
  const isSlow = () => cpuTime(() => TARGETS[name][1](input), 4 * TOO_SLOW) > TOO_SLOW;
  try {
    // The first time may have paid for compiling, or for collecting what others left.
    return isSlow() && isSlow() ? `takes more than ${TOO_SLOW} ms` : null;
  } catch (error) {
    return `${error.message.split('\n', 1)[0]} ${/\n +(at .*)/.exec(error.stack)?.[1]}`;
  }
}

function save(name, input) {
  fs.mkdirSync(FINDINGS, { recursive: true });
  fs.writeFileSync(path.join(FINDINGS, name), input, 'latin1');
  return path.relative(process.cwd(), path.join(FINDINGS, name));
}

function fuzz(seconds, seed) {
  console.log(`Fuzzing for ${seconds} s with seed ${seed}`);
  const seeds = seedsOf(seed);
  const mutate = mutator(randomSource(seed));
  const names = Object.keys(TARGETS);
  const found = new Set();
  let tried = 0;
  for (const end = Date.now() + seconds * 1000; Date.now() < end; tried++) {
    const name = names[tried % names.length];
    const input = mutate(seeds[TARGETS[name][0]]);
    const fault = faultOf(name, input);
    if (fault === null || found.has(name + fault)) continue;
    found.add(name + fault);
    console.log(`${save(`${name}.${seed}.${tried}`, input)}: ${fault}`);
  }
  console.log(`${tried} inputs, ${found.size} findings`);
  return found.size === 0;
}

function replay(file) {
  const fault = faultOf(path.basename(file).split('.', 1)[0], fs.readFileSync(file, 'latin1'));
  console.log(fault ?? 'No fault');
  return fault === null;
}

process.env.APPLIQUE_DIST = path.join(projectRoot, 'dist');
const [first = '60', seed = String(Date.now() % 1e6)] = process.argv.slice(2);
if (!/^\d+$/.test(seed)) throw new Error(`The seed must be a whole number, not '${seed}'.`);
process.exitCode = (Number(first) > 0 ? fuzz(Number(first), Number(seed)) : replay(first)) ? 0 : 1;
