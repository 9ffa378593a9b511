/** A small file of each format that is only read and has units of its own, by its usual name. Each has two strokes. */
export const LOG_SAMPLES = {
  "tablet-data.txt":
    `Device:Stift ü, { 02 A0 }, Delta:9000.1ms, Position:[100,200], Pressure:0, PenButtons:[False False], Tilt:[10,-20], ReportType:Pen
Device:Stift ü, { 02 A1 }, Delta:7.5ms, Position:[110,210], Pressure:682, PenButtons:[False False], Tilt:[10,-20], ReportType:Pen
Device:Stift ü, { 02 A3 }, Delta:7.5ms, Position:[150,220], Pressure:341, PenButtons:[True False], Tilt:[11,-20], ReportType:Pen
Device:Stift ü, { 02 00 }, Delta:5.0ms, Pen is out of Range, ReportType:OutOfRangeReport
Device:Stift ü, { 02 E0 }, Delta:20.0ms, AuxButtons:[False True], ReportType:Aux
Device:Stift ü, { 02 A9 }, Delta:60.0ms, Position:[300,100], Pressure:1023, PenButtons:[False False], Eraser:True, ReportType:Pen
Device:Stift ü, { 02 A8 }, Delta:8.0ms, Position:[300,100], Pressure:0, PenButtons:[False False], Eraser:True, ReportType:Pen
`,

  "debug-events.log": `-event2   DEVICE_ADDED            Power Button                      seat0 default group1  cap:k
-event7   DEVICE_ADDED            Stift ü                           seat0 default group2  cap:T  size 160x100mm left
-event8   DEVICE_ADDED            Finger                            seat0 default group2  cap:t  size 160x100mm ntouches 10
-event7   TABLET_TOOL_PROXIMITY   +1.000s\t\t10.00*/20.00*\ttilt: 3.00*/-4.50*\tdistance: 0.40*\tpen      (0x1a, id 0x802) proximity-in \taxes:dpt\tbtn:SS2
 event7   TABLET_TOOL_TIP         +1.008s\t\t11.00*/20.00\ttilt: 3.00/-4.50\tpressure: 0.25* down
 event7   TABLET_TOOL_BUTTON      +1.010s\t331 (BTN_STYLUS) pressed, seat count: 1
 event7   TABLET_TOOL_AXIS        +1.016s\t\t14.50*/21.00*\ttilt: 3.00/-4.50\tpressure: 0.50*
 event7   TABLET_TOOL_TIP         +1.024s\t\t14.50/21.00\ttilt: 3.00/-4.50\tpressure: 0.00* up
 event7   TABLET_TOOL_PROXIMITY   +1.032s\t\t14.50/21.00\ttilt: 3.00/-4.50\tpressure: 0.00\tpen      (0x1a, id 0x802) proximity-out
-event8   TOUCH_DOWN              +3.000s\t0 (0) 50.00/50.00 (80.00/50.00mm)
 event8   TOUCH_FRAME             +3.000s\t
 event8   TOUCH_MOTION            +3.010s\t0 (0) 55.00/50.00 (88.00/50.00mm)
 event8   TOUCH_UP                +3.020s\t0 (0)
-event3   POINTER_MOTION          +4.000s\t  2.00/ -1.00 ( +2.00/ -1.00)
 event3   POINTER_SCROLL_WHEEL    +4.100s\tvert 15.00/120.0* horiz 0.00/0.0 (wheel)
`,

  "signature.json": `[
{"penColor":"navy","dotSize":0,"minWidth":0.5,"maxWidth":2.5,"velocityFilterWeight":0.7,"compositeOperation":"source-over","points":[
  {"time":1700000000000,"x":10,"y":20,"pressure":0.25},
  {"time":1700000000016,"x":30.5,"y":25,"pressure":0.5},
  {"time":1700000000032,"x":50,"y":20,"pressure":0.5}]},
{"penColor":"navy","dotSize":4,"compositeOperation":"destination-out","points":[{"time":1700000000500,"x":70,"y":40,"pressure":0}]}
]
`,

  "scene.excalidraw": `{"type":"excalidraw","version":2,"elements":[
{"type":"freedraw","x":10,"y":20,"angle":0,"strokeColor":"#e03131","strokeWidth":1,"opacity":100,"isDeleted":false,
 "points":[[0,0],[20.5,5],[20.5,5]],"pressures":[0.25,0.5,0],"simulatePressure":false},
{"type":"freedraw","x":0,"y":0,"isDeleted":true,"points":[[0,0],[9,9]],"pressures":[]},
{"type":"freedraw","x":50,"y":50,"angle":3.141592653589793,"strokeColor":"#000","strokeWidth":2,"opacity":50,
 "points":[[0,0],[40,10]],"pressures":[],"simulatePressure":true}
]}
`,

  "signature.svc": `6
100 300 31000000 1 900 450 341
140 320 31000010 1 900 450 1023
160 330 31000020 0 900 450 0
190 330 31000030 0 900 450 0
200 340 31000040 1 1800 600 682
240 360 31000050 1 1800 600 1023
`,

  "cat.ndjson":
    `{"word":"cat","countrycode":"CZ","recognized":true,"key_id":"1","drawing":[[[10,30.5,50],[20,25,20],[0,16,33]],[[70,90],[40,45],[400,417]]]}
{"word":"cat","countrycode":"CZ","recognized":true,"key_id":"2","drawing":[[[0,255,255,0,0],[0,0,200,200,0]]]}
`,

  "gesture.xml": `<?xml version="1.0" encoding="utf-8" standalone="yes"?>
<Gesture Name="X~01" Subject="1" InputType="stylus" NumPts="4">
  <Stroke index="1">
    <Point X="10" Y="20" T="5000" Pressure="51" />
    <Point X="60" Y="70" T="5016" Pressure="255" />
  </Stroke>
  <Stroke index="2">
    <Point X="60" Y="20" T="5300" Pressure="102" />
    <Point X="10" Y="70" T="5316" Pressure="102" />
  </Stroke>
</Gesture>
`,
};
