// The built inspector in Chromium, driven as a user drives it.
import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { launchBrowser, serve, type ServeOptions, type StaticServer } from '../support/browser.js';

export const SITE = new URL('../../dist/inspector/', import.meta.url);

const POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

export const fixture = (path: string) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url));

const upload = (name: string, content: Uint8Array | string) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

export class Inspector {
  constructor(readonly page: Page) {}

  async open(name: string, content: Uint8Array = fixture(name)) {
    name = name.split('/').at(-1)!;
    await this.page.locator('input[type=file]').first().setInputFiles(upload(name, content));
    await this.page.locator('.toolbar .file-name', { hasText: name }).waitFor();
    await this.page.locator('.hex').waitFor();
  }

  async loadTypesets(files: Record<string, Uint8Array | string>) {
    const uploads = Object.entries(files).map(([name, content]) => upload(name, content));
    await this.page.setInputFiles('#typeset-input', uploads);
  }

  /** Opens bytes under a typeset whose root is `type`. */
  async openAs(type: unknown, bytes: ArrayLike<number>) {
    await this.loadTypesets({ 'own.json': JSON.stringify({ 'jBinary.all': type }) });
    await this.page.locator('option[value=own]').waitFor({ state: 'attached' });
    await this.open('data.bin', Uint8Array.from(bytes));
  }

  async typeTypeset(text: string) {
    await this.page.getByRole('textbox', { name: 'Typeset' }).click();
    await this.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  /** The first row in view that starts with this name and, if it is given, this value. */
  row(name: string, value = '') {
    const start = `${name} ${value}`.replace(/[^\w ]/g, '\\$&');
    return this.page
      .getByRole('treeitem')
      .filter({ hasText: new RegExp(`^${start}`) })
      .first();
  }

  /** Waits for a byte to be drawn, and gives its middle on the page and its colour. */
  async byte(offset: number, column = 'digits') {
    const found = await this.page.waitForFunction(
      ([offset, column]) => {
        for (const cell of document.querySelectorAll<HTMLElement>(`.hex .${column} span`)) {
          const share = (offset + 0.5 - Number(cell.dataset.offset)) / Number(cell.dataset.size);
          if (share < 0 || share > 1) continue;
          const { left, top, width, height } = cell.getBoundingClientRect();
          return { x: left + share * width, y: top + height / 2, color: getComputedStyle(cell).backgroundColor };
        }
      },
      [offset, column] as const,
    );
    return (await found.jsonValue())!;
  }

  async clickByte(offset: number, column?: string) {
    const { x, y } = await this.byte(offset, column);
    await this.page.mouse.click(x, y);
  }

  offsetsOf(mark: string) {
    return this.page.$$eval(`.digits .${mark}`, (cells) =>
      cells.flatMap(({ dataset }) => Array.from({ length: +dataset.size! }, (_, i) => +dataset.offset! + i)),
    );
  }

  async selected() {
    return this.page.locator('.details .path').textContent();
  }

  async details() {
    return (await this.page.locator('.about').innerText()).replace(/\s+/g, ' ');
  }

  async find(text: string) {
    await this.press('ControlOrMeta+f');
    await this.page.keyboard.insertText(text);
    await this.press('Enter', 'Escape');
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types over the selected field's value. */
  async draft(text: string) {
    await this.press('F2');
    await this.page.getByRole('textbox', { name: 'Value of' }).fill(text);
  }

  async edit(text: string) {
    await this.draft(text);
    await this.press('Enter');
  }

  async sees(text: string | RegExp, role: 'alert' | 'status' = 'status') {
    await this.page.getByRole(role).filter({ hasText: text }).waitFor();
  }

  async click(button: string) {
    await this.page.getByRole('button', { name: button, exact: true }).click();
  }

  async replaceWith(content: Uint8Array | string) {
    const asked = this.page.waitForEvent('filechooser');
    await this.click('Replace…');
    await (await asked).setFiles(upload('replacement', content));
  }

  async download(button: string) {
    const started = this.page.waitForEvent('download');
    await this.click(button);
    const download = await started;
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }
}

interface Visit extends BrowserContextOptions {
  /** An address, or what to append to that of the server. */
  at?: URL | string;
  routes?: ServeOptions['routes'];
}

/** Call it in a `describe`. Every test then also fails on a script error, a blocked resource or an outside request. */
export function useInspector(): (visit?: Visit) => Promise<Inspector> {
  let browser: Browser;
  let server: StaticServer | undefined;
  const problems: string[] = [];

  before(async function () {
    browser = await launchBrowser(this);
  });
  after(() => browser?.close());
  afterEach(async () => {
    for (const context of browser?.contexts() ?? []) await context.close();
    await server?.close();
    expect(problems.splice(0)).to.deep.equal([]);
  });

  return async ({ at = '', routes, ...options } = {}) => {
    server = await serve({ root: fileURLToPath(SITE), routes, csp: POLICY });
    const url = at instanceof URL ? at.href : `${server.url}/${at}`;
    const home = new URL('.', url).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content Security/.test(message.text()) && problems.push(message.text()));
    page.on(
      'request',
      (sent) => sent.url().startsWith(home) || /^(blob|data):/.test(sent.url()) || problems.push(sent.url()),
    );
    await page.goto(url);
    return new Inspector(page);
  };
}
