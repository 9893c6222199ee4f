export const P: any = new Proxy(JSON.parse(process.env.P ?? '{}'), {});
export const p = (k: string, d: number): number => P[k] ?? d;
