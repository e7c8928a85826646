// The shipped typesets on whole files, beside a parser that was written for that one format.
import { Binary, type Typeset } from 'bytewright';
import { typesets } from 'bytewright/typesets';
import { compile } from 'bytewright/compile';
import * as runtime from 'bytewright/runtime';
import { transformSync } from 'esbuild';
import { unzipSync } from 'fflate';
import { parseMidi, writeMidi } from 'midi-file';
import { createTar, parseTar } from 'nanotar';
import { made, SCRIPTS } from './inputs.js';
import type { Workload } from './measure.js';

interface Peer {
  name: string;
  read(bytes: Uint8Array): unknown;
  write?(value: never): unknown;
  /** What both have to find, from our value and from the peer's. */
  ours(value: never): unknown;
  theirs(value: never): unknown;
}

type Entries = { entries: { name: string; content?: Uint8Array }[] };
const sizes = ({ entries }: Entries) => entries.map(({ name, content }) => [name, content?.length ?? 0]);

const PEERS: Record<string, Peer> = {
  midi: {
    name: 'midi-file',
    read: parseMidi,
    write: writeMidi,
    ours: ({ tracks }: { tracks: { events: { note?: number }[] }[] }) => tracks[0].events.map(({ note }) => note),
    theirs: ({ tracks }: { tracks: { noteNumber?: number }[][] }) => tracks[0].map(({ noteNumber }) => noteNumber),
  },
  tar: {
    name: 'nanotar',
    read: parseTar,
    write: createTar,
    ours: sizes,
    theirs: (files: { name: string; size: number }[]) => files.map(({ name, size }) => [name, size]),
  },
  zip: {
    name: 'fflate',
    read: unzipSync,
    ours: sizes,
    theirs: (files: Record<string, Uint8Array>) => Object.entries(files).map(([name, { length }]) => [name, length]),
  },
};

const interpreted = { compile: 'never' } as const;

function compiled(typeset: Typeset): runtime.CompiledFormat {
  const module = { exports: {} };
  new Function('module', 'require', transformSync(compile(typeset).code, { format: 'cjs' }).code)(
    module,
    () => runtime,
  );
  return module.exports as runtime.CompiledFormat;
}

function workloadsOf(format: keyof typeof SCRIPTS): Workload[] {
  const bytes = made(SCRIPTS[format]);
  const typeset = (typesets as Record<string, Typeset>)[format];
  const { read, write } = compiled(typeset);
  const peer = PEERS[format] as Peer | undefined;
  const [value, peerValue] = [new Binary(bytes, typeset).readAll(), peer?.read(bytes)];
  const name = `format ${format}, ${Math.round(bytes.length / 1000)} kB`;
  return [
    {
      name: `${name}, read`,
      essence: (result, who) =>
        !peer ? Binary.encode(result, typeset) : peer[who === peer.name ? 'theirs' : 'ours'](result as never),
      contenders: {
        bytewright: () => new Binary(bytes, typeset).readAll(),
        compiled: () => read(bytes),
        interpreted: () => new Binary(bytes, typeset, interpreted).readAll(),
        ...(peer && { [peer.name]: () => peer.read(bytes) }),
      },
    },
    {
      name: `${name}, write`,
      // A peer spells some things otherwise, so it is the content that has to agree.
      essence: (result) => (peer ? peer.theirs(peer.read(Uint8Array.from(result as Uint8Array)) as never) : result),
      contenders: {
        bytewright: () => Binary.encode(value, typeset),
        compiled: () => write(value),
        interpreted: () => Binary.encode(value, typeset, interpreted),
        ...(peer?.write && { [peer.name]: () => peer.write!(peerValue as never) }),
      },
    },
  ];
}

/** Making a file takes a while, so only those are made whose workloads `filter` may pick. */
export const formatWorkloads = (filter: string): Workload[] =>
  (Object.keys(SCRIPTS) as (keyof typeof SCRIPTS)[])
    .filter((format) => `format ${format}`.includes(filter))
    .flatMap(workloadsOf);
