import { expect } from 'chai';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fixture, inShell, inTerminal, run, scratch, start } from './support.js';

const PNG = fixture('png/text.png');
const GREEN = '\x1b[32m';

describe('the command line', () => {
  const file = scratch();

  it('has help with examples, and a version', () => {
    const { stdout, status } = run(['--help']);
    const commands = [...stdout.matchAll(/^ {2}([a-z]+) .* {2}/gm)].map(([, name]) => name);
    expect(commands).to.include.members([
      'dump',
      'hex',
      'set',
      'diff',
      'build',
      'check',
      'formats',
      'convert',
      'types',
      'inspect',
    ]);
    expect([status, stdout.includes('Examples:')]).to.deep.equal([0, true]);
    expect(run(['--version']).stdout.trim()).to.equal(JSON.parse(readFileSync('package.json', 'utf8')).version);
  });

  for (const [args, message] of [
    [[], 'Usage: bytewright'],
    [['dump'], 'missing required argument'],
    [['dump', PNG, '--jsno'], 'Did you mean --json?'],
    [['dump', PNG, '--items', '-1'], 'Expected a whole number'],
    [['dump', PNG, '--select', 'a[b]'], 'Expected a path'],
    [['dump', PNG, '--typeset', 'nonesuch'], 'the shipped formats are '],
    [['dump', 'missing.png'], 'cannot read missing.png: no such file or directory'],
    [['dump', 'package.json'], 'the format of package.json is not recognised'],
    [['dump', '-', '-t', '-'], 'only one file can come from standard input'],
  ] as const) {
    it(`exits with 2 and says "${message}"`, () => {
      const { stdout, stderr, status } = run([...args]);
      expect([status, stdout]).to.deep.equal([2, '']);
      expect(stderr).to.contain(message);
    });
  }

  for (const args of [
    ['dump', '--all'],
    ['dump', '--json'],
    ['hex', '--all'],
  ]) {
    it(`is quiet when the reader of ${args.join(' ')} closes the pipe`, async () => {
      const typeset = file('blob.json', { 'jBinary.all': { data: 'blob' } });
      const { child, ended } = start([...args, file('large', Buffer.alloc(2 ** 21)), '-t', typeset]);
      await once(child.stdout, 'data');
      child.stdout.destroy();
      expect(await ended).to.deep.equal({ status: 0, stderr: '' });
    });
  }

  for (const command of ['dump --json', 'dump --all', 'hex --all', 'build']) {
    it(`${command} fails when the file that it prints to takes only a part`, () => {
      const typeset = file('blob.json', { 'jBinary.all': { data: 'blob' } });
      const input = file('value.json', { data: { $hex: 'ab'.repeat(3000) } });
      const { status, stderr } = inShell(
        `ulimit -f 1; bytewright ${command} '${input}' -t '${typeset}' > '${file('out')}'`,
      );
      expect([status, stderr]).to.deep.equal([2, 'error: cannot write to standard output: file too large\n']);
    });
  }

  describe('with control characters in the data, the typeset and the name of the file', () => {
    const TEXT = 'a\x1b[2J\x9b\x7f\u202e\r\nb';
    const CONTROL = /[^\P{Cc}\n]|\p{Bidi_Control}/u;
    let data, typeset;

    before(() => {
      data = file('a\u202e.bin', TEXT);
      const item = { [TEXT]: ['string', null, 'utf8'] };
      typeset = file('t.json', { 'jBinary.all': ['doc', TEXT, ['array', TEXT]], [TEXT]: item });
    });

    for (const command of ['dump', 'hex']) {
      it(`${command} escapes them`, () => {
        const { stdout } = run([command, data, '-t', typeset]);
        expect(stdout)
          .to.contain(String.raw`"a\u001b[2J\u009b\u007f\u202e\r\nb"`)
          .and.not.match(CONTROL);
      });
    }

    for (const args of [['--json'], ['--stream', '.']]) {
      it(`dump ${args[0]} escapes them, and means the same`, () => {
        const { stdout } = run(['dump', data, '-t', typeset, ...args]);
        expect([JSON.parse(stdout)].flat()).to.deep.equal([{ [TEXT]: TEXT }]);
        expect(stdout).not.to.match(CONTROL);
      });
    }

    it('an error escapes them', () => {
      const { stderr } = run(['check', data]);
      expect(stderr)
        .to.contain(String.raw`a\u202e.bin:1:1`)
        .and.not.match(CONTROL);
    });
  });

  describe('on a terminal', () => {
    it('uses colour, unless NO_COLOR is set or the output is piped', function () {
      const dump = `bytewright dump '${PNG}' -s 'chunks[0].type'`;
      const screens = inTerminal(this, `${dump}; echo @; ${dump} | cat; echo @; export NO_COLOR=1; ${dump}`).split('@');
      expect(screens.map((text) => text.includes('"IHDR"'))).to.deep.equal([true, true, true]);
      expect(screens.map((text) => text.includes(GREEN))).to.deep.equal([true, false, false]);
    });

    it('shows the progress of a stream apart from its items', function () {
      const text = inTerminal(
        this,
        `bytewright dump '${fixture('pcap/mixed.pcap')}' --stream packets > '${file('out')}'`,
      );
      expect(text).to.match(/8 items, 663 B\n$/);
      expect(readFileSync(file('out'), 'utf8')).to.match(/^(\{.*\}\n){8}$/);
    });

    it('does not print what it builds', function () {
      const text = inTerminal(this, `bytewright build '${file('one.json', '1')}' -t png --type uint8; echo "exit $?"`);
      expect(text).to.contain('name a file with -o').and.contain('exit 2');
    });
  });
});
