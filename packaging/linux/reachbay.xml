<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-reachbay">
    <comment>Reachbay project</comment>
    <sub-class-of type="application/json"/>
    <icon name="reachbay"/>
    <glob pattern="*.reachbay"/>
  </mime-type>
</mime-info>
