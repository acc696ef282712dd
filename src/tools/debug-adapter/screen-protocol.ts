// The event and the requests that are not in the protocol. With them an editor shows the machine and takes its keys.

/** Its body is a `PictureBody`. If the launch has `screen`, it is sent for the first frame and at each stop. */
export const PICTURE_EVENT = "poly65/picture";
/** Asks for one more picture of the running machine. Sent unasked, they would keep a slow editor from other events. */
export const NEXT_PICTURE_REQUEST = "poly65/nextPicture";
/** Its argument is an `Input`. */
export const INPUT_REQUEST = "poly65/input";

export interface PictureBody {
  /** The last whole frame, as a PNG file in base 64. */
  readonly png: string;
  readonly frame: number;
}
