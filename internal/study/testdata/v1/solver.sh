#!/bin/sh
read -r offset <"$1"
echo cost $((offset + ($4 - 30) * ($4 - 30) + $2 % 50))
