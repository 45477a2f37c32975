import { BroadcastChannel, workerData } from 'node:worker_threads';
import { answerCalls } from '../../platform/worker-calls';
import { createPlanner } from '../landing/planner';
import { Watches } from '../landing/watch';
import { createResolver } from '../resolution/resolver';

const { eventChannel } = workerData as { eventChannel?: string };
const channel = eventChannel === undefined ? null : new BroadcastChannel(eventChannel);
const watches = new Watches((event) => channel?.postMessage(event));

answerCalls({ ...createPlanner(watches), ...createResolver(watches) });
