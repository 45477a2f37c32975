import { workerData } from 'node:worker_threads';
import { answerCalls } from '../../platform/worker-calls';
import { startSession } from '../../store/session';

answerCalls(startSession((workerData as { file: string | null }).file));
