/** What `pnpm bench` tells the test files, through the environment. */
export interface Settings {
  /** The Python of each OpenCV wheel to measure, by release. */
  wheels: Record<string, string>;
  /** The Python that has LightGBM and XGBoost, if they are to be measured. */
  boosters?: string;
  /** Whether to measure OpenCV.js. */
  opencvjs: boolean;
  /** Whether to declare the workloads that count towards no mean. */
  extras: boolean;
}

export const SETTINGS_VARIABLE = 'CV_BENCH';

/** The parameter that marks a result as one that counts towards no mean. */
export const EXTRA = 'extra';

/** The names of the yardsticks, by which the tables find them again. */
export const YARDSTICKS = {
  memcpy: 'memcpy',
  like: 'per byte of ',
  tenth: 'a tenth of the pixels',
};

/** Under plain `cv-perf run`, every workload runs and there are no rivals. */
export const settings: Settings = {
  wheels: {},
  opencvjs: false,
  extras: true,
  ...JSON.parse(process.env[SETTINGS_VARIABLE] ?? '{}'),
};
