import { fileSystem, nodeModule } from './node.js';
import { ignore } from './flow.js';

export type Parts = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Writes a new file beside the old one and renames it, so that the path never holds half a file. */
export async function saveFile(parts: Parts, file: string | URL): Promise<void> {
  const fs = await fileSystem();
  const old = await fs.stat(file).catch(unlessMissing);
  // A device or a pipe must not be replaced by a file.
  if (old && !old.isFile()) return fs.writeFile(file, parts);
  // Renaming would get round a read-only mode.
  if (old) await fs.access(file, fs.constants.W_OK);

  const path = await followLinks(typeof file === 'string' ? file : (await nodeModule('node:url')).fileURLToPath(file));
  const draft = `${(await nodeModule('node:path')).dirname(path)}/.${Math.random().toString(36).slice(2)}.tmp`;
  const handle = await fs.open(draft, 'wx', old?.mode).catch((error: Error) => {
    throw Object.assign(error, { path, message: error.message.replace(draft, () => path) });
  });
  try {
    try {
      // Only root may give a file away, but any member may give it to a group. Not every file system has either.
      if (old) await handle.chown(-1, old.gid).catch(ignore);
      await fs.writeFile(handle, parts);
      if (old) await handle.chown(old.uid, -1).catch(ignore);
      if (old) await handle.chmod(old.mode).catch(ignore);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await fs.rename(draft, path);
  } catch (error) {
    await fs.unlink(draft).catch(ignore);
    throw error;
  }
}

function unlessMissing(error: { code?: string }): undefined {
  if (error.code !== 'ENOENT') throw error;
}

/** Unlike `realpath`, this follows a link to a file that does not exist yet. `stat` has ruled out a loop. */
async function followLinks(path: string): Promise<string> {
  const target = await (await fileSystem()).readlink(path).catch(ignore);
  if (!target) return path;
  const { dirname, isAbsolute } = await nodeModule('node:path');
  return followLinks(isAbsolute(target) ? target : `${dirname(path)}/${target}`);
}
