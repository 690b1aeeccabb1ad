/** The worker's code, which bundle.js fills in. */
declare const WORKER: string;

declare module "*.csv" {
  const text: string;
  export default text;
}
