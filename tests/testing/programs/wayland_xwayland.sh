# Runs the command in its arguments under a rootful Xwayland, and tells its process id and its exit code.
Xwayland -shm -noreset -displayfd 3 3>"$TMPDIR/display" &
until [ -s "$TMPDIR/display" ]; do sleep 0.05; done
DISPLAY=:$(cat "$TMPDIR/display") "$@" &
echo "started $!"
wait $!
echo "ended $?"
wait
