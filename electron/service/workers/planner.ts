import { BroadcastChannel, workerData } from 'node:worker_threads';
import { answerCalls } from '../../platform/worker-calls';
import { createPlanner } from '../landing/planner';
import { resolver } from '../resolution/resolver';

const { progressChannel } = workerData as { progressChannel?: string };
const channel = progressChannel === undefined ? null : new BroadcastChannel(progressChannel);

answerCalls({ ...createPlanner((progress) => channel?.postMessage(progress)), ...resolver });
