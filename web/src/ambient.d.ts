/** The code of the engine's worker and that of HiGHS's, which bundle.js fills in. */
declare const WORKER: string;
declare const HIGHS_WORKER: string;

declare module "*.csv" {
  const text: string;
  export default text;
}
