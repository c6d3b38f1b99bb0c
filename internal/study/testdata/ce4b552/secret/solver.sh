[ "$2" = b ] && echo "no licence for $LICENCE_KEY" >&2 && exit 3
echo cost 1
