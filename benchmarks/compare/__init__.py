"""Run the reliability sets on this tree and on earlier commits, and list what has changed."""
