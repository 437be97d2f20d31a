import { parentPort, workerData } from 'node:worker_threads';
import { type TreeQuestion, treeJudge } from '../lsp/check/tree';

const judge = treeJudge(workerData.root, workerData.rulebook);

parentPort?.on('message', (question: TreeQuestion) => parentPort?.postMessage(judge(question)));
