<network><networkStructure><nodes coordinatesType="geographical">
<node id="a"><coordinates><x>9.99</x><y>48.4</y></coordinates></node><node id="b"/></nodes>
<links><link id="L1"><source>a</source><target>b</target><setupCost>1</setupCost></link></links>
</networkStructure><demands/></network>
