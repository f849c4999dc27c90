/** Starts a stage of `total` rows, and returns the function that counts rows as done. */
export type Progress = (stage: string, total: number) => (rows: number) => void;

export const noProgress: Progress = () => () => undefined;
