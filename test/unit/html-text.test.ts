import { expect, test } from 'vitest';
import { htmlText } from '../../shared/series/html-text';

test.each([
  ['<p>Looks <b>good</b> &amp;\n  short.</p><script>alert("<p>")</script>', 'Looks good & short.'],
  ['<!DOCTYPE html><style>p {}</style><!-- a > b -->One<br><br>Two', 'One\n\nTwo'],
  ['<p>One</p>\n<p>Two</p><ul><li>a<li>b</ul>', 'One\n\nTwo\n\n* a\n* b'],
  ['<blockquote>a<blockquote>b</blockquote></blockquote>c', '> a\n> > b\nc'],
  ['x<pre>\tif (a &lt; b)\n\t\tc;</pre>', 'x\n\tif (a < b)\n\t\tc;'],
  [
    'Ren&eacute;e &#x41;&#66; &#9999999; &other; <r@example.org> 1 < 2',
    'Renée AB &#9999999; &other; <r@example.org> 1 < 2',
  ],
  ['<a href="https://example.org/?a&amp;b">here</a>', 'here <https://example.org/?a&b>'],
  ['<a href="https://example.org/">example.org</a> <a href="javascript:x">no</a>', 'example.org no'],
  ['cut <div class="short', 'cut'],
])('the HTML %j reads as %j', (html, text) => {
  expect(htmlText(html)).toBe(`${text}\n`);
});
