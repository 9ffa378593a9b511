/** A small file of each text format, by its usual name. Each holds one stroke of a pen. */
export const SAMPLES = {
  "pen.jsonl": `{"nibhost":"trace","version":1,"width":200,"height":100,"device":"Stift ü"}
{"t":0,"kind":"pen","phase":"down","x":10,"y":20,"pressure":0.25}
{"t":8,"kind":"pen","phase":"move","x":30.5,"y":25,"pressure":0.5}
{"t":16,"kind":"pen","phase":"up","x":30.5,"y":25,"pressure":0}
`,

  "pen.evemu": `# EVEMU 1.3
N: Stift ü
I: 0003 056a 0001 0100
P: 02 00 00 00 00 00 00 00
A: 00 0 3200 0 0 10
A: 01 0 2000 0 0 10
A: 18 0 1000 0 0 0
E: 5.000000 0001 0140 0001\t# EV_KEY / BTN_TOOL_PEN 1
E: 5.000000 0001 014a 0001
E: 5.000000 0003 0000 0020
E: 5.000000 0003 0001 0040
E: 5.000000 0003 0018 0250
E: 5.000000 0000 0000 0000
E: 5.008000 0003 0000 0061
E: 5.008000 0003 0018 0500
E: 5.008000 0000 0000 0000
E: 5.016000 0001 014a 0000
E: 5.016000 0003 0018 0000
E: 5.016000 0000 0000 0000
`,

  "pen.evtest": `Input driver version is 1.0.1
Input device ID: bus 0x3 vendor 0x56a product 0x1 version 0x100
Input device name: "Stift ü"
Supported events:
  Event type 1 (EV_KEY)
    Event code 320 (BTN_TOOL_PEN)
    Event code 330 (BTN_TOUCH)
  Event type 3 (EV_ABS)
    Event code 0 (ABS_X)
      Value      0
      Min        0
      Max     3200
    Event code 1 (ABS_Y)
      Value     40
      Min        0
      Max     2000
    Event code 24 (ABS_PRESSURE)
      Value      0
      Min        0
      Max     1000
Testing ... (interrupt to exit)
Event: time 5.000000, type 1 (EV_KEY), code 320 (BTN_TOOL_PEN), value 1
Event: time 5.000000, type 4 (EV_MSC), code 4 (MSC_SCAN), value d0042
Event: time 5.000000, type 1 (EV_KEY), code 330 (BTN_TOUCH), value 1
Event: time 5.000000, type 3 (EV_ABS), code 0 (ABS_X), value 20
Event: time 5.000000, type 3 (EV_ABS), code 24 (ABS_PRESSURE), value 250
Event: time 5.000000, -------------- SYN_REPORT ------------
Event: time 5.008000, type 3 (EV_ABS), code 0 (ABS_X), value 61
Event: time 5.008000, type 3 (EV_ABS), code 24 (ABS_PRESSURE), value 500
Event: time 5.008000, -------------- SYN_REPORT ------------
Event: time 5.016000, type 1 (EV_KEY), code 330 (BTN_TOUCH), value 0
Event: time 5.016000, type 3 (EV_ABS), code 24 (ABS_PRESSURE), value 0
Event: time 5.016000, -------------- SYN_REPORT ------------
`,

  "pen.yml": `version: 1
ndevices: 1
devices:
- node: /dev/input/event7
  evdev:
    name: "Stift ü"
    id: [3, 1386, 1, 256]
    codes:
      1: [320, 330] # EV_KEY
      3: [0, 1, 24] # EV_ABS
    absinfo:
      0: [0, 3200, 0, 0, 10]
      1: [0, 2000, 0, 0, 10]
      24: [0, 1000, 0, 0, 0]
    properties: [1]
  events:
  - evdev:
    - [  0,      0,   1, 320,     1]
    - [  0,      0,   1, 330,     1]
    - [  0,      0,   3,   0,    20]
    - [  0,      0,   3,   1,    40]
    - [  0,      0,   3,  24,   250]
    - [  0,      0,   0,   0,     0]
  - libinput:
    - {time: 0.000, type: TABLET_TOOL_TIP}
  - evdev:
    - [  0,   8000,   3,   0,    61]
    - [  0,   8000,   3,  24,   500]
    - [  0,   8000,   0,   0,     0]
  - evdev:
    - [  0,  16000,   1, 330,     0]
    - [  0,  16000,   3,  24,     0]
    - [  0,  16000,   0,   0,     0]
`,

  "pen.inkml": `<?xml version="1.0" encoding="UTF-8"?>
<ink xmlns="http://www.w3.org/2003/InkML">
  <traceFormat>
    <channel name="X"/><channel name="Y"/><channel name="F" max="1000"/>
  </traceFormat>
  <trace>10 20 250,
    '20.5'5'250</trace>
</ink>
`,

  "pen.xopp": `<?xml version="1.0" standalone="no"?>
<xournal fileversion="4">
<page width="150" height="75"><layer>
<stroke tool="pen" width="2 0.5 1">7.5 15 22.875 18.75</stroke>
</layer></page>
</xournal>
`,

  "pen.dat": `0.000 10 20 0.25
0.008 30.5 25 5e-1
0.016 30.5 25 0
`,

  "pen.webdriver": `{"actions": [{"type": "pointer", "id": "pen", "parameters": {"pointerType": "pen"}, "actions": [
  {"type": "pointerMove", "x": 10, "y": 20},
  {"type": "pointerDown", "button": 0, "pressure": 0.25},
  {"type": "pointerMove", "duration": 8, "x": 30.5, "y": 25, "pressure": 0.5},
  {"type": "pointerUp", "button": 0}
]}]}
`,

  "pen.json": `[
  {"type": "pointerdown", "timeStamp": 900, "pointerType": "pen", "clientX": 10, "clientY": 20, "pressure": 0.25},
  {"type": "pointermove", "timeStamp": 908, "pointerType": "pen", "clientX": 30.5, "clientY": 25, "pressure": 0.5},
  {"type": "pointerup", "timeStamp": 916, "pointerType": "pen", "clientX": 30.5, "clientY": 25, "pressure": 0}
]
`,

  "pen.csv": "t,x,y,pressure\n0,10,20,0.25\n8,30.5,25,0.5\n16,30.5,25,0\n",

  "pen.tsv": "t\tx\ty\tpressure\n0\t10\t20\t0.25\n8\t30.5\t25\t0.5\n16\t30.5\t25\t0\n",
};
