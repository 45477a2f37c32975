// Runs one command, and turns whatever it throws into words and an exit code.
import { problemOf } from '../../shared/problem';
import { gitOutputOf } from '../service/git-complaint';
import { helpText, usageText, type Command } from './command';
import { printErrorBytes, printErrorLine, showProgress } from './terminal';

/** Git's own exit code for `-h` is that of bad usage. */
function showHelp(command: Command, summary: string, option: '-h' | '--help'): number {
  process.stdout.write(helpText(command, summary));
  return option === '-h' && command.standsInForGit ? 129 : 0;
}

function report(error: unknown, command: Command): number {
  const { code, message, next } = problemOf(error);
  const usage = code === 'usage';
  showProgress('');
  // What the git that we ran objects to, the git that we stand in for would have said in the same words.
  const git = command.standsInForGit ? gitOutputOf(error) : null;
  if (git?.stderr) {
    printErrorBytes(git.stderr);
    return git.code === 129 ? 129 : 128;
  }
  printErrorLine(`${command.standsInForGit && !usage ? 'fatal' : 'error'}: ${message}`);
  if (usage && next && command.standsInForGit) process.stderr.write(usageText(command));
  if (next) printErrorLine(`hint: ${next}`);
  if (usage) return 129;
  return command.standsInForGit ? 128 : 1;
}

function asksForHelp(argv: string[]): boolean {
  return (argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv).includes('--help');
}

export async function runCommand(command: Command, summary: string, argv: string[]): Promise<number> {
  if (asksForHelp(argv)) return showHelp(command, summary, '--help');
  if (argv[0] === '-h') return showHelp(command, summary, '-h');
  try {
    return await command.run(argv);
  } catch (error) {
    return problemOf(error).code === 'help' ? showHelp(command, summary, '-h') : report(error, command);
  }
}
