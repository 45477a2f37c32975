import { answerCalls, parentCalls } from '../../platform/worker-calls';
import type { Context } from '../context';
import { createPlanner } from '../landing/planner';
import { Watches } from '../landing/watch';
import { createResolver } from '../resolution/resolver';

const parent = parentCalls<Pick<Context, 'emit'>>();
const watches = new Watches((event) => void parent.emit(event));

answerCalls({ ...createPlanner(watches), ...createResolver(watches) });
