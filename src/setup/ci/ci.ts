import { openProject } from '../../ready/project';
import { type Installed, orKept, type Removed } from '../../support/file-change';
import { installTask, removeTask, TASKS } from './editor-task';
import { forgetFallbacks, installHook, removeHook } from './hook';
import { knownHookPlaces } from './hook-place';
import { invocationFor } from './invocation';
import { installWorkflow, removeWorkflow, WORKFLOW } from './workflow';

/** Writes the workflow, the pre-commit hook and the editor task. Safe to repeat. */
export function installCi(root: string): Installed[] {
  const invocation = invocationFor(openProject(root));
  return [
    orKept(WORKFLOW, () => installWorkflow(root, invocation)),
    orKept('pre-commit', () => installHook(root)),
    orKept(TASKS, () => installTask(root, invocation)),
  ];
}

/** Takes out what `installCi` put in. Files with nothing of ours in them are not listed. */
export function removeCi(root: string): Removed[] {
  const places = knownHookPlaces(root);
  const changes = [
    orKept(WORKFLOW, () => removeWorkflow(root)),
    ...places.map((place) => orKept(place.path, () => removeHook(place))),
    orKept(TASKS, () => removeTask(root)),
  ];
  if (places.length > 0) forgetFallbacks(root);
  return changes.filter((change) => change !== undefined);
}
