import { parentPort, workerData } from 'node:worker_threads';
import { type TreeRequest, treeChecker } from '../lsp/analysis/tree';

const checkTree = treeChecker(workerData.root, workerData.rulebook);

parentPort?.on('message', (request: TreeRequest) => parentPort?.postMessage(checkTree(request)));
