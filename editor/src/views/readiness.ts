import type { Readiness } from '../mault/replies';
import type { Row } from './row';

type Look = Pick<Row, 'icon' | 'colour'>;

const STATES: Record<string, Look> = {
  done: { icon: 'pass-filled', colour: 'green' },
  partial: { icon: 'color-mode', colour: 'yellow' },
  missing: { icon: 'circle-large-outline' },
};
const EVIDENCE: Record<string, Look> = { found: { icon: 'check' }, gap: { icon: 'close' }, note: { icon: 'info' } };

export function readinessRows({ steps }: Readiness): Row[] {
  return steps.map(({ number, name, title, state, evidence }) => ({
    id: name,
    label: `${number}. ${title}`,
    description: state,
    ...STATES[state],
    subject: { step: name },
    offers: ['copyStepPrompt'],
    isShut: true,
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
