import { EPSILON } from "@hoffman/linalg";

// Every tolerance is a share of something. None is trusted: each steers a search whose result is then checked with
// computed error terms, or decides whose fault a poor answer is.

/** A gap, a remainder or a Newton step this small would not change the seven digits that are printed. */
export const NEGLIGIBLE: number = 1e-7;

/** The accuracy to ask of a solve whose error is charged to a bound. More would need double-double every time. */
export const FULL_ACCURACY: number = 1e-13;

/** The accuracy of a solve that only gives a direction, and the size of a term that is a solver's noise. */
export const NOISE: number = 1e-9;

/** The accuracy of a solve that only has to settle signs. */
export const SIGN_ACCURACY: number = 0.1;

/** Solvers stop at about 1e-6, so an optimal value that agrees with the check's this well is no fault of theirs. */
export const AGREEMENT: number = 1e-5;

/** A change of this size is no longer polish. To make it in silence would hide a solver's fault from a cross-check. */
export const POLISH: number = 0.05;

/** The same for one weight of the centre, on which the objective hardly depends. */
export const POLISH_OF_WEIGHT: number = 0.2;

/** A row this near its side counts as active. Solvers' points are seldom nearer, and the guess is mended afterwards. */
export const NEARLY_ACTIVE: number = 1e-3;

/** A step of a search that gains less than this is not worth another. */
export const LEAST_GAIN: number = 1e-2;

/** An interior-point method starts with every row at least this many times its side. More only takes it further away. */
export const ROOM_AT_START: number = 1.1;

/** A conflict that holds by less than this share of its multipliers would be hard to prove. */
export const LEAST_MARGIN: number = 1e-5;

/** A row counts as computed from others in floating point when it differs from their combination by this share. */
export const ROUNDING: number = 2 * EPSILON;

/** Such a row is taken as slack only by more than this share of its terms, which its rounding could not explain. */
export const LEAST_SLACK: number = 4e-15;
