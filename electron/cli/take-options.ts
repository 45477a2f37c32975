import type { LandingOptions } from '../../shared/api/landing';
import { parseWhitespaceAction } from '../../shared/apply/whitespace-rule';
import type { TakeChoices } from '../service/landing/take';
import { passedOnOptions } from './apply-options';
import { UsageError, type Arguments, type OptionTable } from './options';

const DEFAULT_LINK = 'https://lore.kernel.org/r/%s';

export const takeOptions = {
  from: { value: 'source', help: 'Read the mail from here and not from the store; may be repeated' },
  branch: { short: 'b', value: 'name', help: 'Land on this new branch, and leave the checkout alone' },
  base: { value: 'rev|auto', help: 'Start from this commit, or find the one that the series was made on' },
  'dry-run': { short: 'n', help: 'Say what would happen, and change nothing' },
  mbox: { help: 'Print the prepared mail instead of landing it' },
  pick: { short: 'P', value: 'numbers', help: 'Take only these patches, such as 1,3-5' },
  reviews: { value: 'which', help: 'Add trailers from replies: trusted (the default), all or none' },
  'accept-trailer': {
    value: 'text',
    fixed: true,
    help: 'Add the trailers on offer that hold this text, doubtful ones too',
  },
  'drop-trailer': {
    value: 'text',
    fixed: true,
    help: 'Leave out the trailers from replies that hold this text',
  },
  signoff: { short: 's', help: 'Add your Signed-off-by' },
  link: {
    short: 'l',
    value: 'url',
    optional: true,
    help: `Add a Link to the mail; by default ${DEFAULT_LINK}`,
  },
  'message-id': { short: 'm', help: 'Add the Message-ID as a trailer' },
  '3way': { short: '3', help: 'Merge a patch that does not apply; on unless am.threeWay is false' },
  whitespace: passedOnOptions.whitespace,
  'ignore-whitespace': passedOnOptions['ignore-space-change'],
  directory: passedOnOptions.directory,
  include: passedOnOptions.include,
  exclude: passedOnOptions.exclude,
  'gpg-sign': { short: 'S', help: 'Sign the commits, as commit.gpgSign does' },
  quiet: { short: 'q', help: 'Print errors only' },
} satisfies OptionTable;

export type TakeArguments = Arguments<keyof typeof takeOptions>;

function chosenWhitespace(name: string | undefined): LandingOptions['whitespace'] {
  const action = name === undefined ? undefined : parseWhitespaceAction(name);
  if (action === null) throw new UsageError(`unrecognized whitespace option '${name}'`);
  return action === 'error-all' ? 'error' : action;
}

export function chosenLandingOptions(args: TakeArguments): LandingOptions {
  return {
    newBranch: args.value('branch'),
    base: args.value('base'),
    threeWay: args.flag('3way'),
    whitespace: chosenWhitespace(args.value('whitespace')),
    ignoreWhitespace: args.flag('ignore-whitespace'),
    directory: args.value('directory'),
    paths: args.given
      .filter(({ name }) => name === 'include' || name === 'exclude')
      .map(({ name, value }) => ({ include: name === 'include', pattern: value ?? '' })),
    sign: args.flag('gpg-sign'),
  };
}

export function chosenTrailers(args: TakeArguments): TakeChoices {
  const reviews = args.flag('reviews') === false ? 'none' : (args.value('reviews') ?? 'trusted');
  if (reviews !== 'trusted' && reviews !== 'all' && reviews !== 'none')
    throw new UsageError(`--reviews takes trusted, all or none, not '${reviews}'`);
  const link = args.value('link') ?? DEFAULT_LINK;
  if (!/^\S*%s\S*$/.test(link))
    throw new UsageError(`--link takes a URL with %s for the Message-ID, such as ${DEFAULT_LINK}`);
  return {
    pick: args.value('pick'),
    reviews,
    trailerSwitches: args.given
      .filter(({ name }) => name.endsWith('-trailer'))
      .map(({ name, value }) => ({ text: value ?? '', included: name === 'accept-trailer' })),
    signOff: args.flag('signoff'),
    linkTemplate: args.flag('link') === undefined ? undefined : args.flag('link') ? link : null,
    messageIdTrailer: args.flag('message-id'),
  };
}
