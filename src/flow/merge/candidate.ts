import type { QueuedTask, Submission } from '../../state/queue/record';

export interface Candidate {
  task: QueuedTask;
  submitted: Submission;
  base: string;
  baseTip: string;
}
