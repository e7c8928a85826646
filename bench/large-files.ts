// Measures jobs on large files with the built package, each in a process of its own, at full size and at a tenth.
// The arguments are a word that the names of the jobs must contain, and the shares of the full size.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const [filter = '', ...given] = process.argv.slice(2);
const shares = given.length ? given.map(Number) : [1, 0.1];
const built = (name: string) => new URL(`../dist/esm/${name}.js`, import.meta.url);
const folder = mkdtempSync(`${tmpdir()}/bytewright-`);
const sh = (script: string) => execFileSync('bash', ['-ec', script], { cwd: folder, stdio: 'pipe' });

/** Each makes the file `in`. The 5 GB files are sparse. */
const inputs: Record<string, (share: number) => string> = {
  zip: (share) => `for i in $(seq 40); do seq -f "line $i of request %g" ${Math.round(400_000 * share)} > $i.log; done
    zip -q1m in.zip *.log; mv in.zip in`,
  wav: (share) => `ffmpeg -v error -f lavfi -i sine=d=1 -rf64 always -f wav in
    python3 -c "f = open('in', 'r+b'); at = f.read(200).index(b'data') + 8; size = ${5e9 * share}
f.seek(20); f.write((at + size - 8).to_bytes(8, 'little') + size.to_bytes(8, 'little')); f.truncate(at + size)"`,
  tar: (share) => `python3 -c "import tarfile; info = tarfile.TarInfo('disk.img'); info.size = ${5e9 * share}
open('in', 'wb').write(info.tobuf())"; truncate -s ${Math.ceil((5e9 * share) / 512) * 512 + 1536} in`,
  'full tar': (share) => `head -c ${Math.round(2 ** 30 * share)} /dev/zero > a; tar cf in a; rm a`,
  elf: (share) => `cp /bin/true in; truncate -s ${5e9 * share} in`,
  pcx: (share) => `ffmpeg -v error -f lavfi -i testsrc2=s=6000x${4000 * share} -frames 1 -c pcx -f image2 in`,
  node: () => `cp '${process.execPath}' in`,
  mp3: (share) => `ffmpeg -v error -f lavfi -i sine=d=36 -b:a 128k part.mp3
    ffmpeg -v error -stream_loop ${100 * share - 1} -i part.mp3 -c copy -metadata title=Tone -f mp3 in; rm part.mp3`,
};

const opened = (format: string, work: string) => `import { Binary } from '${built('index')}';
  import format from '${built(`typesets/${format}`)}';
  const file = await Binary.open('in', format); const value = file.readAll(); ${work}; await file.close();`;
const edited = (format: string, edit: string) =>
  opened(format, `${edit}; file.writeAll(value); await file.saveAs('out')`);
const command = (...args: string[]) =>
  `process.argv = ${JSON.stringify(['node', fileURLToPath(built('cli')), ...args])}; await import('${built('cli')}');`;

/** The input, the program, and a command that fails unless the program's output, in `said` or `out`, is right. */
const jobs: Record<string, [input: string, program: string, check: string]> = {
  'list a zip of 400 MB of logs': [
    'zip',
    opened('zip', 'console.log(value.entries.map((entry) => entry.name))'),
    'grep -q 40.log said',
  ],
  'add 3 bytes to a name in it': ['zip', edited('zip', "value.entries[0].name += '.01'"), 'unzip -tq out 1.log.01'],
  'header of a 5 GB WAV': ['wav', opened('wav', 'console.log(value.chunks[1].data)'), 'grep -q 44100 said'],
  'header of a 5 GB tar': ['tar', opened('tar', 'console.log(value.entries[0].name)'), 'grep -q disk.img said'],
  'header of a 5 GB ELF': ['elf', opened('elf', 'console.log(value.header)'), 'grep -q sectionCount said'],
  'dump -s header, 24-megapixel PCX': ['pcx', command('dump', 'in', '-s', 'header'), 'grep -q 6000 said'],
  'hex --length 64 of the node binary': ['node', command('hex', 'in', '--length', '64'), 'grep -q machine said'],
  'new title for an hour of MP3': [
    'mp3',
    edited('mp3', "value.id3v2.frames.find(({ id }) => id === 'TIT2').data.text = 'A longer title'"),
    'ffprobe out 2>&1 | grep -q "A longer title"',
  ],
  'rename the 1 GB member of a tar': ['full tar', edited('tar', "value.entries[0].name = 'b'"), 'tar tf out b'],
};

function timed(action: () => unknown): number {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

function run(program: string): string {
  const report = `import { writeFileSync } from 'node:fs';
    process.on('exit', () => writeFileSync('usage', JSON.stringify(process.resourceUsage())));`;
  writeFileSync(`${folder}/job.mjs`, report + program);
  const seconds = timed(() => sh(`'${process.execPath}' job.mjs > said`));
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(`${folder}/usage`, 'utf8'));
  const busy = (userCPUTime + systemCPUTime) / 1e6;
  return `${seconds.toFixed(2)} s (${busy.toFixed(2)} s of CPU), ${(maxRSS / 1024).toFixed(0)} MB`;
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
try {
  console.log(`start-up: ${run(`import '${built('index')}';`)}`);
  for (const share of shares) {
    console.log(`\nat ${share} of the size`);
    let made: string | undefined;
    for (const [name, [input, program, check]] of Object.entries(jobs).filter(([name]) => name.includes(filter))) {
      if (made !== input) sh(`rm -f in; ${inputs[(made = input)](share)}; sync in`);
      const result = run(program);
      sh(`${check}; rm -f out`);
      const copying = program.includes('saveAs') ? timed(() => sh('cp --sparse=never in out; sync out')) : undefined;
      console.log(`${name}: ${result}${copying === undefined ? '' : ` (cp and sync: ${copying.toFixed(2)} s)`}`);
      sh('rm -f out');
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
