declare module 'jstat' {
  const jStat: {
    chisquare: { cdf(x: number, degrees: number): number };
    studentt: { cdf(x: number, degrees: number): number };
    combinationln(n: number, k: number): number;
  };
  export default jStat;
}
