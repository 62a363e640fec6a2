// The scripts share one scope: the site joins them into report.js, because a page opened from disk may not load modules.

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

interface Term { key: string; table: string; name: string; label: string; unit: string; definition: string; citation: string }
interface Place { code: string; id: string }
interface Country extends Place { status: '' | 'stale' | 'failed'; warnings: number }
interface Credit { title: string; publisher: string | null; url: string | null; licence: string | null }
interface Release { id: string; kind: string; created: string; program: string; isSimulated: boolean; sources: Credit[]; settings: Record<string, string>; compares: string[] | null }
interface QualityNote { year: number | null; check: string; severity: string; message: string }

interface Score {
  indicator: string; order: string; sample: string; years: number; impossible: number; volatility_pct: number | null; n: number; closer: number;
  gap_pct: number | null; tfr_gap_pct: number | null; bias_pct: number | null; improvement: number | null; flags: string;
}

interface Accuracy { method: string; age: number | null; setting: string; n: number; error_pct: number | null; bias_pct: number | null; coverage: number | null; ratio: number | null }
interface EraAccuracy extends Accuracy { era: string }
interface PeriodAccuracy extends Omit<EraAccuracy, 'age'> { indicator: string; horizon: number }

interface Nowcast { year: number; months: number; indicator: string; value: number | null; lower: number | null; upper: number | null; flags: string }

interface Revised { table: string; indicator: string; cause: string; revised: number; added: number; withdrawn: number }

/** The lists that a data file can hold. */
interface Lists {
  releases: Release;
  pages: { name: string; title: string; file: string; kind: string };
  indicators: Term;
  methods: { name: string; label: string };
  flags: { name: string; meaning: string };
  countries: Country;
  compared: string;
  places: Place;
  period: Series;
  cohort: Series;
  schedules: Series;
  shifted: Series;
  nowcast: Nowcast;
  quality: QualityNote;
  failures: string;
  bands: Series;
  grid: { axis: string; labels: string[]; settings: number };
  convergence: { country: string; converged: number[]; tried: number[] };
  evaluation: Score;
  accuracy: Accuracy;
  era_accuracy: EraAccuracy;
  period_accuracy: PeriodAccuracy;
  totals: Revised;
  summary: Revised & { country: string; mean_abs_change: number | null; largest_change: number | null; year: number | null; cohort: number | null; order: string };
  causes: { country: string; cause: string; description: string };
}

type Data = <Name extends keyof Lists>(list: Name) => Lists[Name][];

interface Point { x: number; y: number | null; lower?: number | null; upper?: number | null; flags: string; note?: string }
interface Line { name: string; colour: string; points: Point[]; dash?: 'dashed' | 'dotted'; isBar?: boolean; isBold?: boolean; startsHidden?: boolean }
type Cell = string | number | null;

/** A chart, ready to be drawn at any width with some of its lines hidden. */
interface Plot {
  unit: string;
  legend: Line[];
  /** The height is 0 where there is nothing to draw. */
  layout(width: number, hidden: Set<string>): { height: number; option: object; flags: string[] };
  rows(): Cell[][];
}

interface Choice { element: HTMLElement; readonly value: string; offer(options: Options): void }
type Options = (string | [value: string, label: string])[];

interface Column<Row> { heading: string; help?: string; value(row: Row): Cell; show?(row: Row): Node | string; isText?: boolean }

/** The part of Apache ECharts that the report calls. */
interface Chart {
  setOption(option: object, replace?: boolean): void;
  resize(): void;
  dispose(): void;
  renderToCanvas(options: object): HTMLCanvasElement;
}

declare const echarts: { init(element: HTMLElement, theme?: null, options?: object): Chart };
