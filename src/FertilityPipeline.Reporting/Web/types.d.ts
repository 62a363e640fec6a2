// The scripts share one scope: the site joins them into report.js, because a page opened from disk may not load modules.

// What the data files hold.

/** What TableJson.WriteSeries writes. Which keys it has depends on its table. */
interface Series {
  country: string;
  indicator: string;
  order: string;
  method: string;
  cause: string;
  year: number;
  base_year: number | null;
  from: number;
  to: number;
  values: Record<string, (number | null)[] | undefined>;
  flags: [first: number, last: number, text: string][];
}

interface Term { key: string; table: string; name: string; label: string; unit: string; definition: string; citation: string; isOfDeaths?: boolean; isCount?: boolean }

/** Place.cs says what each member means. */
interface Place {
  code: string; name: string; id: string; parent?: string; members?: string[]; status?: 'stale' | 'failed'; setting?: string; level?: number;
  deaths?: string; isFromHistories?: boolean; warnings?: number; absence?: string;
}

interface Credit { title: string; publisher?: string; url?: string; licence?: string }
interface ReleaseName { id: string; names: string[] }
interface Release extends ReleaseName {
  kind: string; created: string; program: string; sources: Credit[]; isSimulated: boolean; isUnpublished: boolean; isOfOtherData: boolean; level: number; setting: string; compares: ReleaseName[];
}

interface Score {
  indicator: string; order: string; sample: string; years: number; impossible: number; volatility_pct: number | null; n: number; closer: number;
  gap_pct: number | null; tfr_gap_pct: number | null; bias_pct: number | null; improvement: number | null; flags: string;
}

interface Accuracy { method: string; age: number | null; setting: string; n: number; error_pct: number | null; bias_pct: number | null; coverage: number | null; ratio: number | null }
interface EraAccuracy extends Accuracy { era: string }
interface PeriodAccuracy extends Omit<EraAccuracy, 'age'> { indicator: string; horizon: number }
interface BacktestDesign { settings: string[]; usual?: string; isRealTime: boolean; builtIn: string[]; months: number }

interface Nowcast { year: number; months: number; indicator: string; value: number | null; lower: number | null; upper: number | null; flags: string }

/** ChangeTrack.cs says what each member means. */
interface ChangeTrack { measure: string; parts: string[]; ages: string[]; orders: string[]; years: { year: number; tfr: number; flags: string; stepFlags: string; sums: number[] }[] }

interface Headline { indicator: string; order: string }
interface SweepBand { year: number; min: number; median: number; max: number; flags: string; isPartial: boolean }
interface SweepAxis { key: string; meaning?: string; values: string }

interface Revised { table: string; indicator: string; cause: string; revised: number; added: number; withdrawn: number }

/** The lists that a data file can hold. */
interface Lists {
  releases: Release;
  pages: { name: string; title: string; file: string; kind: string };
  indicators: Term;
  methods: { name: string; label: string; meaning: string };
  flags: { name: string; meaning: string };
  settings: { release: string; key: string; value: string; population?: string; meaning?: string };
  countries: Place;
  compared: { key: string; orders: string[] };
  places: Place;
  period: Series;
  cohort: Series;
  schedules: Series;
  shifted: Series;
  projection: Series;
  nowcast: Nowcast;
  changes: ChangeTrack;
  breaks: number;
  unsplit: string;
  findings: { isWarning: boolean; years: string; text: string };
  valueless: { indicator: string; flags: string };
  bands: Series;
  grid: { axes: SweepAxis[]; settings: number; headline?: Headline };
  sensitive: { country: string; widest?: SweepBand; tempoYears: number; unsureYears: number[] };
  effects: { country: string; axis: string; years: number; sum: number };
  map: { axis: string; labels: string[]; countries: { country: string; converged: number[]; tried: number[] }[] };
  evaluation: Score;
  design: BacktestDesign;
  accuracy: Accuracy;
  era_accuracy: EraAccuracy;
  period_accuracy: PeriodAccuracy;
  totals: Revised;
  summary: Revised & { country: string; mean_abs_change: number | null; largest_change: number | null; year: number | null; cohort: number | null; order: string };
  causes: { country: string; cause: string; description: string };
  drawn: string;
}

type Data = <Name extends keyof Lists>(list: Name) => Lists[Name][];

// What the pages are made of.

type Child = Node | string | null | undefined | false;
type Cell = string | number | null;

interface Point { x: number; y: number | null; lower?: number | null; upper?: number | null; flags: string; note?: string; colour?: string }

interface LineStyle { colour: string; dash?: 'dashed' | 'dotted'; isBar?: boolean; isDots?: boolean; isBold?: boolean; startsHidden?: boolean }

/** What a download says of each of a line's values. */
interface Facts { place?: Place; indicator?: string; order?: string; method?: string; baseYear?: number | null; setting?: string }

/** A line brings its own words, so that a title or a caption tells of nothing but what is drawn. */
interface Line extends LineStyle, Facts {
  name: string;
  points: Point[];
  /** Its sentence in the caption. */
  about?: string;
  /** What its band is, if not an interval. */
  band?: string;
  /** Its words in a title that lists what is drawn. */
  topic?: string;
  /** Of a row of a Lexis surface. */
  age?: number;
}

/** A chart, ready to be drawn at any width with any of its lines. */
interface Plot {
  /** What x is, such as Year. */
  along: string;
  unit: string;
  /** Each has a value. */
  lines: Line[];
  /** The names of the x values, where those only number them. */
  labels?: string[];
  hasLegend: boolean;
  /** Whether several populations have lines of the same name. */
  isByPlace?: boolean;
  /** Whether a hollow mark singles out some of these lines' values. */
  hasMarks(lines: Line[]): boolean;
  layout(width: number, lines: Line[]): { height: number; option: object };
}

/** What a figure shows under the present choices. Its facts hold for each line that has none of its own. */
interface Drawing extends Facts {
  title: string | ((lines: Line[]) => string);
  /** The choices in words, for a download. */
  subject?: string;
  note?: string;
  plot: Plot;
  /** Whether the page lists its flags elsewhere. */
  sharesFlags?: boolean;
}

/** A drawing with the lines that the reader has left on, and the words for just those. */
interface View { id: string; drawing: Drawing; lines: Line[]; title: string; caption: string; flags: string[] }

interface Choice { element: HTMLElement; readonly value: string; readonly label: string; offer(options: Options, usual?: string): void }
type Options = (string | [value: string, label: string])[];

interface Column<Row> { heading: string; help?: string; value(row: Row): Cell; show?(row: Row): Node | string; isText?: boolean }

/** The change in the TFR between two years. A part has its sum, and its amounts by age and by order. */
interface Split {
  track: ChangeTrack; from: number; to: number; before: number; after: number; flags: string;
  parts: { name: string; sum: number; byAge: number[]; byOrder: number[] }[];
}

/** The part of Apache ECharts that the report calls. */
interface Chart {
  setOption(option: object, replace?: boolean): void;
  resize(): void;
  dispose(): void;
}

declare const echarts: { init(element: HTMLElement, theme?: null, options?: object): Chart };
