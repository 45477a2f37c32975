const LONGEST_HTML = 1024 * 1024;

/** The words of a mail that has only HTML. Nothing in it is fetched or run. */
export async function textOfHtmlMail(raw: Uint8Array): Promise<string> {
  // Such mail is rare, and the library is slow to load.
  const { simpleParser } = await import('mailparser');
  const options = { skipImageLinks: true, skipTextToHtml: true, maxHtmlLengthToParse: LONGEST_HTML };
  const mail = await simpleParser(Buffer.from(raw), options).catch(() => null);
  return (
    mail?.text?.replaceAll('\0', '') ?? '(This mail has only HTML, which could not be turned into text.)'
  );
}
