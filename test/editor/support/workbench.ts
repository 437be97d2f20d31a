// What a person does in the editor's window. Nothing here waits for a time: each step waits for what it needs to see.
import { basename, join } from 'node:path';
import { vi } from 'vitest';
import { ROOT } from '../../support/scratch';

/** Only ends a hang. */
export const PATIENCE_MS = 120_000;
const RETRY_MS = { first: 1500, most: 24_000 };

export function until(check) {
  return vi.waitFor(check, { timeout: PATIENCE_MS, interval: 200 });
}

function fillIn(input, text) {
  input.value = text;
  input.dispatchEvent(new Event('input'));
}

export class Workbench {
  constructor(readonly page) {}

  /** Each try may wait twice as long. */
  retry(act) {
    let timeout = RETRY_MS.first / 2;
    return until(() => {
      timeout = Math.min(timeout * 2, RETRY_MS.most);
      return act(timeout);
    });
  }

  /** For a key or a click that the editor can lose, and that does no harm twice. */
  insist(act, outcome) {
    return this.retry(async (timeout) => {
      await act(timeout);
      await outcome.first().waitFor({ timeout });
    });
  }

  async showSideBar(name = 'Mault Runtime') {
    const tab = this.page.locator('.activitybar').getByRole('tab', { name });
    if ((await tab.getAttribute('aria-selected')) !== 'true') await tab.click();
  }

  view(title) {
    return this.page.locator('.sidebar .pane', { has: this.page.locator('.pane-header .title', { hasText: title }) });
  }

  row(title, text) {
    return this.view(title).getByRole('treeitem').filter({ hasText: text });
  }

  /** A row's buttons show only under the pointer, and a row may be drawn anew at any time. */
  async press(row, name) {
    const button = row.getByRole('button', { name });
    await this.insist(() => row.hover(), button);
    await button.click();
  }

  /** Fills in the palette, and takes what it then offers first. By no key, which would go to a file that took the focus. */
  async type(text, offered) {
    const choice = this.page.locator('.quick-input-list .monaco-list-row.focused:visible', { hasText: offered });
    await this.retry(async (timeout) => {
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input:visible').evaluate(fillIn, text, { timeout });
      await choice.first().click({ timeout });
    });
  }

  command(title) {
    return this.type(`>${title}`, title);
  }

  choose(label) {
    return this.page.locator('.quick-input-list .label-name').getByText(label, { exact: true }).click();
  }

  /** Answers the input box that has this prompt, and gives what it held. */
  async answer(prompt, text = undefined) {
    const box = this.page.locator('.quick-input-widget', { hasText: prompt }).locator('.quick-input-box input');
    const held = await box.inputValue();
    await box.fill(text ?? held);
    await box.press('Enter');
    return held;
  }

  /** Toasts fade and push each other out, so notifications are read in their centre. */
  async notification(text) {
    const found = this.page.locator('.notifications-center .notification-list-item', { hasText: text });
    await this.insist(async () => {
      const centre = this.page.locator('.notifications-center.visible');
      if ((await centre.count()) === 0) await this.page.locator('[id="status.notifications"]').click();
    }, found);
    return found.first();
  }

  clearNotifications() {
    return this.command('Notifications: Clear All Notifications');
  }

  async open(...parts) {
    const name = basename(join(...parts));
    await this.type(join(...parts), name);
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
  }

  line(text) {
    return this.page.locator('.editor-instance .view-line', { hasText: text });
  }

  async quickFix(lineText, title, word) {
    const action = this.page.locator('.action-widget .monaco-list-row', { hasText: title }).first();
    // Only once: the cursor would be in the way of a second click, and its move may cancel the request for fixes.
    await this.page.keyboard.press('Control+End');
    await this.line(lineText).getByText(word).first().click();
    await this.insist(async () => {
      await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('Control+.');
    }, action);
    // The list lies under a shield until the pointer moves.
    const { x, y } = await action.boundingBox();
    await this.page.mouse.move(x + 20, y + 8, { steps: 3 });
    await action.click();
  }

  clipboard() {
    return this.page.evaluate('navigator.clipboard.readText()');
  }

  terminal(text) {
    return this.page.locator('.xterm-rows', { hasText: text });
  }

  /** For people to look at, in editor/dist/pictures. */
  picture(name) {
    return this.page.screenshot({ path: join(ROOT, 'editor/dist/pictures', `${name}.png`) });
  }

  /** In a light and a dark theme, which follow the browser's scheme. Changing it takes seconds, so only on request. */
  async pictures(name) {
    if (!process.env.EDITOR_PICTURES) return;
    for (const [colorScheme, theme] of Object.entries({ light: 'vs', dark: 'vs-dark' })) {
      await this.page.emulateMedia({ colorScheme });
      await this.page.locator(`.monaco-workbench.${theme}`).waitFor();
      await this.picture(`${name}-${colorScheme}`);
    }
  }
}
