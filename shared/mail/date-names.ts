export const MONTHS =
  'january february march april may june july august september october november december'.split(' ');

export const WEEKDAYS = 'sundays mondays tuesdays wednesdays thursdays fridays saturdays'.split(' ');

/** The zone names that git reads, by hours east of Greenwich. Some of its offsets are not today's. */
const ZONES_BY_HOUR: [number, string][] = [
  [-12, 'idlw'],
  [-11, 'nt'],
  [-10, 'cat hst'],
  [-9, 'hdt yst'],
  [-8, 'ydt pst'],
  [-7, 'pdt mst'],
  [-6, 'mdt cst'],
  [-5, 'cdt est'],
  [-4, 'edt'],
  [-3, 'ast'],
  [-2, 'adt'],
  [-1, 'wat'],
  [0, 'gmt utc z wet'],
  [1, 'bst cet met mewt fwt'],
  [2, 'mest cest mesz fst eet'],
  [3, 'eest'],
  [7, 'wast'],
  [8, 'wadt cct'],
  [9, 'jst'],
  [10, 'east gst'],
  [11, 'eadt'],
  [12, 'nzt nzst idle'],
  [13, 'nzdt'],
];

export const ZONES = ZONES_BY_HOUR.flatMap(([hours, names]) =>
  names.split(' ').map((name) => ({ name, minutes: hours * 60 })),
);
