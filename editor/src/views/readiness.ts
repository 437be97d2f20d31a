import type { Readiness } from '../mault/replies';
import type { Row } from './row';

type Icon = Pick<Row, 'icon' | 'colour'>;

const STATES: Record<string, Icon> = {
  done: { icon: 'pass-filled', colour: 'green' },
  partial: { icon: 'color-mode', colour: 'yellow' },
  missing: { icon: 'circle-large-outline' },
};
const EVIDENCE: Record<string, Icon> = { found: { icon: 'check' }, gap: { icon: 'close' }, note: { icon: 'info' } };

export function readinessRows({ steps }: Readiness): Row[] {
  return steps.map(({ number, name, title, state, evidence }) => ({
    id: name,
    label: `${number}. ${title}`,
    description: state,
    ...STATES[state],
    subject: { step: name },
    offers: ['copyStepPrompt'],
    isCollapsed: true,
    children: evidence.map(({ kind, message, file, line }, at) => ({
      id: String(at),
      label: message,
      description: file,
      ...EVIDENCE[kind],
      subject: { file, line },
      click: file && 'openFile',
    })),
  }));
}
