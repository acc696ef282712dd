// The event and the request that are not in the protocol. With them an editor shows the machine and takes its keys.

/** Its body is a `PictureBody`. It is sent if the launch has `screen`, while the machine runs and at each stop. */
export const PICTURE_EVENT = "poly65/picture";
/** Its argument is an `Input`. */
export const INPUT_REQUEST = "poly65/input";

export interface PictureBody {
  /** The last whole frame, as a PNG file in base 64. */
  readonly png: string;
  readonly frame: number;
}
