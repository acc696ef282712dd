// One half of the PIA, a 6520: eight pins and a control register. Port A reads the joysticks, and port B switches the
// memory. Nothing is connected to the interrupt inputs, so only the port's own second control line can set a flag.

enum Control {
  /** The port's address leads to its data, and not to its directions. */
  Data = 0x04,
  /** For an input these two enable the interrupt and choose the rising edge. */
  LineEnable = 0x08,
  LineRising = 0x10,
  LineIsOutput = 0x20,
  LineMode = 0x38,
  LineFlag = 0x40,
  Writable = 0x3f,
}

/** The modes in which the program sets the level of the second control line. */
const LINE_LOW = 0x30;
const LINE_HIGH = 0x38;

export class PiaPort {
  control = 0;
  /** The levels that the outside gives to the pins. */
  inputs = 0xff;
  private output = 0;
  private directions = 0;
  private isLineHigh = true;
  private hasRisen = false;

  /** A pin that is an input is pulled up. */
  get pins(): number {
    return (this.output | ~this.directions) & this.inputs;
  }

  get wantsInterrupt(): boolean {
    const wanted = Control.LineFlag | Control.LineEnable;
    return (this.control & (wanted | Control.LineIsOutput)) === wanted;
  }

  peekData(): number {
    return this.control & Control.Data ? this.pins : this.directions;
  }

  /** Reading the data clears the flags. */
  readData(): number {
    if (this.control & Control.Data) this.control &= Control.Writable;
    return this.peekData();
  }

  writeData(value: number): void {
    if (this.control & Control.Data) this.output = value;
    else this.directions = value;
  }

  /**
   * A line that stops being an output floats high, which is an edge if it was low. A port also remembers an edge that it
   * made itself as an output, and shows it once the line is an input.
   */
  writeControl(value: number): void {
    const mode = value & Control.LineMode;
    const wasHigh = this.isLineHigh;
    let flag = this.control & Control.LineFlag;
    if (value & Control.LineIsOutput) {
      flag = 0;
      if (mode !== Control.LineIsOutput) this.isLineHigh = mode !== LINE_LOW;
      if (mode === LINE_HIGH) this.hasRisen ||= !wasHigh;
      else if (mode !== Control.LineIsOutput) this.hasRisen = false;
    } else {
      if (this.hasRisen || (!wasHigh && value & Control.LineRising)) flag = Control.LineFlag;
      this.isLineHigh = true;
      this.hasRisen = false;
    }
    this.control = flag | (value & Control.Writable);
  }
}
