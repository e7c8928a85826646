// Files of ordinary size, made by each format's own tools.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SMALL_FILES = 'mkdir files; for n in $(seq 1000); do seq $((n * 7 % 250)) > files/part-$n.log; done';

/** Each leaves its file as `out`. */
export const SCRIPTS = {
  pcap: `for n in $(seq 2000); do head -c $((n * 37 % 400 + 1)) /dev/urandom | od -Ax -tx1 -v; done > packets.txt
    text2pcap -q -F pcap -T 50000,443 packets.txt out`,
  midi: `awk 'BEGIN {
      print "0, 0, Header, 0, 1, 480"; print "1, 0, Start_track"
      for (n = 0; n < 10000; n++) print "1, " n * 60 ", " (n % 2 ? "Note_off_c" : "Note_on_c") ", " n % 5 ", " 40 + n % 37 ", 90"
      print "1, 600000, End_track"; print "0, 0, End_of_file"
    }' | csvmidi - out`,
  tar: `${SMALL_FILES}; tar --format=ustar -cf out files`,
  zip: `${SMALL_FILES}; zip -qrX out.zip files; mv out.zip out`,
  gif: 'ffmpeg -f lavfi -i testsrc2=duration=6:size=192x108 -f gif out',
  png: 'ffmpeg -f lavfi -i testsrc2=duration=6:size=64x36 -f apng out',
  mp3: 'ffmpeg -f lavfi -i anoisesrc=duration=60 -metadata title=Noise -f mp3 out',
  mp4: 'ffmpeg -f lavfi -i testsrc2=duration=30:size=64x36 -f lavfi -i sine=duration=30 -c:v mpeg4 -f mp4 out',
};

export function made(script: string): Uint8Array {
  const cwd = mkdtempSync(join(tmpdir(), 'bench-'));
  try {
    execFileSync('bash', ['-ec', script], { cwd, stdio: 'pipe' });
    return new Uint8Array(readFileSync(join(cwd, 'out')));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
