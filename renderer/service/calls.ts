import { QueryClient, useQuery, type UseQueryOptions, type UseQueryResult } from '@tanstack/react-query';
import type { CallName, InputOf, OutputOf } from '../../shared/api';
import { Refusal } from '../../shared/problem';
import { bridge } from './bridge';

/** Answers stay good until an event says otherwise, and the service is there with or without a network. */
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { staleTime: Infinity, gcTime: 30_000, retry: false, networkMode: 'always' },
    mutations: { networkMode: 'always', gcTime: 0 },
  },
});

/** Throws a {@link Refusal} where the service answers with a problem. */
export async function call<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
  const reply = await bridge.call(name, input);
  if (!reply.ok) throw new Refusal(reply.failure);
  return reply.value as OutputOf<Name>;
}

export function queryOf<Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
): { queryKey: [Name, InputOf<Name>]; queryFn: () => Promise<OutputOf<Name>> } {
  return { queryKey: [name, input], queryFn: () => call(name, input) };
}

/** The answer to a call that changes nothing, kept current by service/freshness.ts. */
export function useCall<Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
  options: Pick<
    UseQueryOptions<OutputOf<Name>>,
    'enabled' | 'gcTime' | 'refetchInterval' | 'placeholderData' | 'staleTime'
  > = {},
): UseQueryResult<OutputOf<Name>> {
  return useQuery<OutputOf<Name>>({ ...queryOf(name, input), ...options });
}
