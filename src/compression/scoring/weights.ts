// Written by `npm run train`; docs/training.md names the data and its authors. Each entry is input=weight.

export const WEIGHTS = {
  meeting: `
    #endsTurn=-0.08|#inLongTurn=-0.07|#length 0=-3.65|#length 10=0.26|#length 11=0.09|#length 2=-2.82|
    #length 3=-1.7|#length 4=-1.22|#length 5=-0.5|#length 7=0.16|#length 8=0.27|#length 9=0.24|#opensTurn=-0.12|
    #question=0.02|<adjective>=0.22|<adjective> <adjective>=0.3|<adjective> <noun>=0.1|<adjective> <number>=-0.2|
    <adjective> and=0.15|<adjective> at=-0.38|<adjective> but=-0.28|<adjective> i=-0.28|<adjective> in=0.23|
    <adjective> is=0.39|<adjective> of=-0.36|<adjective> so=0.33|<adjective> than=-0.36|<adjective> that=-0.23|
    <adjective> well=-0.52|<determiner> <noun>=-0.3|<gerund> <name>=-0.46|<gerund> <noun>=0.18|<name>=0.09|
    <name> <name>=-0.21|<name> <noun>=0.16|<name> <number>=-0.32|<name> and=0.15|<name> are=-0.52|<name> has=-0.46|
    <name> i=-0.37|<name> will=0.3|<name> you=0.5|<noun>=0.25|<noun> <adjective>=0.1|<noun> <noun>=0.29|
    <noun> <number>=-0.27|<noun> <other>=0.07|<noun> been=0.42|<noun> doing=0.26|<noun> i=0.08|<noun> if=-0.13|
    <noun> is=0.07|<noun> isn't=-0.61|<noun> it=0.11|<noun> it's=-0.21|<noun> like=0.19|<noun> not=-0.27|
    <noun> now=0.07|<noun> off=-0.59|<noun> on=0.09|<noun> please=-0.46|<noun> really=0.38|<noun> should=0.24|
    <noun> still=0.33|<noun> talk=0.53|<noun> that=-0.03|<noun> then=0.2|<noun> this=-0.34|<noun> through=-0.42|
    <noun> to=-0.12|<noun> was=-0.18|<noun> when=-0.29|<noun> who=-0.19|<noun> within=-0.33|<number>=0.1|
    <number> <other>=-0.4|<number> and=-0.24|<number> is=0.32|<number> it=-0.71|<number> of=-0.21|
    <number> oh=-0.72|<number> or=-0.26|<number> the=-0.58|<other>=0.12|<other> <adjective>=0.31|
    <other> <gerund>=0.31|<other> <name>=0.14|<other> <noun>=0.2|<other> <other>=-0.1|<other> exactly=-0.61|
    <other> how=0.45|<other> the=0.33|<other> there=0.4|<other> with=-0.29|<past>=0.11|<past> for=-0.44|
    <past> on=-0.53|<past> out=-0.38|<past> to=-0.24|<pronoun>=-0.39|<verb>=0.04|<verb> <other>=0.52|
    ^ <adjective>=0.34|^ <gerund>=0.64|^ <noun>=0.03|^ <number>=0.29|^ <other>=-0.09|^ <verb>=-0.56|^ a=0.22|
    ^ ah=-0.64|^ all=-0.59|^ and=0.14|^ are=-0.19|^ as=-0.3|^ because=-0.24|^ can=-0.29|^ even=-0.47|^ go=-0.64|
    ^ he=-0.48|^ i=0.01|^ if=-0.15|^ in=-0.28|^ is=-0.1|^ it=-0.21|^ more=0.52|^ my=0.28|^ of=-0.31|^ oh=-0.37|
    ^ on=-0.26|^ or=-0.4|^ really=-0.61|^ so=0.01|^ thank=-0.25|^ that=-0.18|^ the=-0.06|^ there=-0.21|
    ^ they=-0.32|^ those=-0.34|^ when=-0.55|^ you=-0.2|a=0.09|a <noun>=0.08|a <number>=0.37|a a=0.16|
    about <noun>=0.41|about how=0.39|about it=-0.4|about that=-0.23|about the=0.24|across=-0.42|add=0.27|
    advanced=0.52|advanced <noun>=0.46|ago=-0.54|agreed=0.49|ah=-0.78|alone=-0.76|also=0.17|am i=-0.75|
    an <adjective>=-0.12|an <past>=0.58|and <adjective>=0.16|and <gerund>=-0.33|and <name>=-0.19|and <noun>=0.11|
    and <verb>=-0.38|and he=-0.41|and i=-0.25|and if=-0.31|and in=-0.3|and it's=0.35|and that=-0.15|and you=-0.19|
    are=0.09|are <gerund>=-0.43|are the=0.3|are they=-0.53|as the=-0.31|asking=-0.84|at=-0.17|at the=-0.12|be=0.11|
    be <noun>=0.27|be <number>=0.38|be done=-0.54|be on=-0.38|be there=-0.68|because i=0.23|because the=-0.47|
    been <past>=-0.43|before=-0.15|better <noun>=-0.35|build=0.45|but=-0.16|but <adjective>=0.58|but i=-0.08|
    but if=0.28|by <noun>=0.2|can=-0.04|can be=0.3|can have=0.39|can i=-0.43|can you=-0.42|changing=0.38|
    could be=0.29|couldn't=-0.46|cover=0.53|decided=0.62|definitely=0.42|do have=-0.52|do it=-0.25|do that=-0.48|
    do we=0.23|doesn't <noun>=-0.36|don't=-0.07|draw=0.31|during=-0.41|each=0.14|easily=0.7|ever=-0.79|
    exactly what=-0.44|feel=0.42|felt=-0.57|find=0.3|finished=-0.57|fit=0.53|for <name>=-0.22|found=0.47|
    from a=-0.5|give it=0.57|given=-0.27|giving=-0.59|go <number>=0.67|go for=0.42|go on=-0.47|go through=0.39|
    going for=0.59|gone=-0.51|got <noun>=0.38|had=-0.12|has to=0.32|have <noun>=0.16|have <other>=0.29|
    have the=0.33|he=-0.54|hear=-0.53|here is=0.5|his=-0.5|i=-0.12|i <noun>=-0.12|i believe=-0.46|i could=-0.44|
    i didn't=-0.68|i don't=-0.23|i haven't=-0.69|i know=-0.46|i mean=-0.3|i should=-0.82|i'd=0.44|i'll be=-0.49|
    i'm=0.12|i'm <adjective>=-0.54|i'm the=0.91|if=-0.13|if it's=0.34|if they=0.59|in=-0.11|in <adjective>=-0.23|
    in <number>=-0.27|in how=-0.94|in my=-0.33|in our=-0.32|in the=-0.13|in these=-0.6|include=0.47|is=0.04|
    is a=-0.18|is our=0.72|is to=0.25|it=-0.08|it <adjective>=0.24|it <noun>=-0.31|it <other>=-0.42|it as=-0.43|
    it be=0.45|it could=-0.29|it on=-0.36|it should=0.46|it so=-0.52|it will=0.3|it with=0.37|it's=0.07|
    it's <adjective>=0.14|it's <noun>=0.24|just=-0.08|keep=0.23|know=-0.08|know if=0.28|know it=-0.34|later=-0.71|
    leave=-0.49|let's=0.41|like <noun>=0.14|like a=0.16|like this=-0.26|look=0.24|looking=0.26|looks=0.37|
    lose=0.65|lost=0.77|made=0.21|make=0.06|make <noun>=0.28|make it=0.24|may=-0.27|may not=0.37|maybe=0.13|
    maybe we=0.26|me=-0.39|mean if=-0.37|more for=0.82|most <adjective>=0.42|never=-0.52|no=-0.11|no but=-0.52|
    no that's=-0.71|no the=-0.8|not <noun>=0.17|not the=-0.38|of=-0.01|of <name>=-0.42|of <noun>=0.07|oh=-0.43|
    oh <other>=-0.37|oh i=0.29|oh that=-0.62|on=0.08|on <name>=-0.44|on on=0.47|on that=-0.29|on this=-0.35|
    on to=-0.37|or do=0.55|or or=-0.48|our=0.19|out=0.07|out of=-0.29|over <number>=-0.63|over the=-0.4|
    please=-1.24|prefer=0.56|pretty=0.28|probably=0.24|providing=-0.63|put it=0.32|remember=-0.31|run=0.29|
    save=-0.36|say you=-0.68|see=-0.15|see how=-0.53|seemed=0.63|seems=0.22|sell=0.61|selling <noun>=0.93|
    she=-0.55|should=0.21|should we=-0.46|so i=0.22|so it=-0.19|so no=0.79|so the=0.23|so there's=-0.47|so we=0.26|
    so we're=0.36|some <adjective>=0.25|some <noun>=0.21|sometimes=-0.33|sounds <adjective>=-0.76|still=-0.22|
    stop=-0.6|taking=-0.37|talk=0.31|talking=-0.23|talking about=-0.27|talking to=-0.79|than=0.13|than just=-0.69|
    thank=-0.98|thank you=-0.38|that=-0.23|that i=0.36|that if=0.27|that it=0.32|that you=0.29|that's=-0.08|
    that's the=-0.25|the=0.15|the <noun>=0.1|the <number>=-0.16|the only=-0.29|the the=0.13|their=-0.12|
    their <noun>=-0.31|then <other>=0.37|then i=-0.33|then the=0.26|then you=-0.25|there=-0.14|there was=0.25|
    they=-0.07|they want=0.48|think=0.14|think <other>=0.35|think that=-0.19|think the=-0.23|think we=0.29|
    thinking=0.35|this=-0.2|this <adjective>=0.18|this <name>=-0.46|this <noun>=0.2|this in=-0.57|those=-0.24|
    to=0.08|to <name>=-0.3|to <noun>=0.08|to help=-0.45|to pay=-0.45|to talk=-0.46|to the=-0.1|together=0.35|
    until=-0.47|up <noun>=0.32|up a=0.63|up the=0.39|us to=0.39|used=0.18|used <noun>=0.62|using=0.31|very=-0.01|
    very very=0.46|want=0.34|want to=-0.28|wanted=0.3|was=0.07|was <past>=-0.49|was it=-0.42|wasn't=-0.43|
    watching=0.64|we=0.26|we <noun>=-0.1|we don't=-0.29|we have=0.08|we know=-0.49|we see=-0.69|we should=0.2|
    we will=-0.34|we're=0.38|we're <adjective>=0.63|well it=-0.61|well that=-0.52|well the=0.38|what <name>=-0.46|
    what a=-0.69|what about=0.51|what do=-0.48|what that=-0.61|where=-0.14|where <noun>=0.39|where you=0.38|
    which are=-0.44|who=-0.27|why it=-1.02|will <noun>=0.37|will not=-0.37|wish=-0.5|with=0.07|with <name>=-0.24|
    with <noun>=0.13|with our=-0.44|won't=0.16|working=0.04|working <noun>=0.76|working on=0.51|would=0.12|
    wouldn't=-0.31|yes=0.19|yet=0.13|you=-0.21|you <number>=0.67|you <past>=-0.4|you are=-0.23|you go=-0.5|
    you say=-0.34|you were=-0.32|you would=-0.38|you're <adjective>=-0.71|`,
  chat: `
    #answers=0.2|#endsTurn=-0.1|#inLongTurn=1.33|#length 2=-3.92|#length 3=-3.06|#length 4=-1.61|#length 5=-0.51|
    #length 6=-0.17|#length 7=-0.08|#length 8=0.22|#length 9=0.43|#opensTurn=0.2|#question=-0.27|<adjective>=-0.15|
    <adjective> <noun>=0.31|<adjective> at=-0.38|<adjective> for=-0.57|<adjective> i=-0.38|<adjective> it=-0.8|
    <adjective> it's=-0.49|<adjective> of=0.72|<adjective> to=-0.25|<adjective> we=-1.19|<adjective> yet=-1.02|
    <adjective> you=-0.74|<adjective> you'll=-0.85|<adjective> you're=-0.77|<gerund>=0.37|<gerund> and=0.33|
    <name>=0.38|<name> <noun>=0.18|<name> <number>=-1.21|<name> and=-0.59|<name> but=0.68|<name> by=-0.89|
    <noun>=0.33|<noun> <adjective>=0.69|<noun> <gerund>=0.21|<noun> <noun>=0.59|<noun> <number>=-2.05|
    <noun> <other>=0.68|<noun> and=0.14|<noun> are=0.34|<noun> at=0.56|<noun> before=-0.54|<noun> being=-0.66|
    <noun> do=0.37|<noun> for=0.48|<noun> getting=-0.78|<noun> helping=-0.78|<noun> his=-0.85|<noun> i'm=0.32|
    <noun> in=0.38|<noun> it=-0.28|<noun> like=-0.35|<noun> my=0.38|<noun> of=-0.59|<noun> on=0.34|
    <noun> playing=0.61|<noun> running=0.77|<noun> so=0.58|<noun> that=0.22|<noun> the=-1.1|<noun> their=-0.56|
    <noun> there=-0.26|<noun> to=0.54|<noun> we=-0.69|<noun> when=-0.55|<noun> with=-0.43|<noun> you=-0.25|
    <noun> you've=-0.67|<number>=0.26|<number> <name>=0.66|<number> <noun>=0.65|<number> of=-0.45|<other>=0.17|
    <other> and=0.65|<other> it=-0.32|<other> it's=-0.79|<past>=0.87|<verb>=0.37|^ <adjective>=-0.91|
    ^ <noun>=-0.93|^ <other>=-0.59|^ do=0.37|^ he's=-0.44|^ how=-0.34|^ i=0.3|^ i'd=-0.96|^ i'll=-0.66|^ i'm=0.27|
    ^ i've=-0.27|^ it=-0.11|^ it's=-1.18|^ maybe=-0.97|^ me=-0.65|^ my=0.67|^ oh=-0.59|^ so=-0.21|^ thank=-0.35|
    ^ that=-1.5|^ that's=-0.47|^ the=-0.85|^ they=-0.4|^ they're=-0.53|^ those=-0.88|^ we=-0.89|^ we're=-0.74|
    ^ what=-0.42|^ what's=-0.1|^ where=-0.71|^ you=-0.45|^ you're=-0.64|a=0.25|a <adjective>=-0.4|a <name>=0.26|
    a <noun>=0.2|a living=0.24|a really=-0.81|a while=-0.84|agree=-1.04|all=-0.39|all of=-0.66|all the=-0.52|
    also=0.16|also a=0.44|also have=1.01|also like=-0.63|also really=-0.5|always=-0.64|always looking=-0.32|
    am=0.34|am a=1.05|an=0.83|an <adjective>=0.56|an <noun>=0.63|and <adjective>=-0.25|and <noun>=-0.39|
    and a=-0.92|and i=0.83|and i'm=0.63|and my=0.69|and play=-0.35|and sing=0.83|and the=-0.79|and watch=-0.38|
    appreciate=-0.34|are=-0.38|are <adjective>=0.35|are you=-0.23|as=0.34|as a=0.45|at=0.48|at the=0.62|be=0.13|
    be <adjective>=-0.33|be <noun>=-0.34|be a=0.28|been to=0.44|before=-0.53|best <noun>=0.21|better=-0.43|
    both=-0.34|but i=-0.3|but i'm=-0.27|by=-0.56|by <name>=-1.01|called=-0.86|can=-0.58|can <verb>=-1.3|
    can see=-0.6|collect=1.13|come=-0.81|could=-0.58|create=-0.61|cross=1.12|do for=-1.35|do with=-0.43|
    do you=0.27|doing=-1.05|doing <adjective>=-0.61|doing well=-0.61|eat=0.69|eat <noun>=0.85|else=-0.6|
    else do=-0.59|enjoy=0.37|every=0.56|every <noun>=0.53|excited=-0.55|excited to=-0.6|fast=0.96|finding=-0.82|
    for <noun>=0.51|for <verb>=-0.44|for a=0.29|for the=-0.59|from=0.38|get=-0.57|get to=-0.68|getting=-0.32|
    getting to=-0.99|give=-0.75|go=-0.15|go <gerund>=0.24|go for=-0.4|go out=-0.65|go to=-0.2|hang=-0.31|
    hang out=-0.3|have <number>=0.82|have a=-0.16|have any=-0.51|have to=-0.87|haven't=-0.69|he's=-0.42|
    he's a=-0.77|hear=-0.46|heard=-0.68|heard <adjective>=-0.76|help <noun>=-0.81|helping <noun>=-0.79|her=-0.9|
    him=-0.48|how=-0.28|i=0.32|i <noun>=-0.1|i <verb>=0.81|i agree=-0.91|i am=0.35|i appreciate=-0.39|i can=-0.32|
    i could=-0.54|i enjoy=0.98|i get=-0.56|i have=0.26|i haven't=-0.6|i just=0.73|i know=-0.47|i like=0.21|
    i live=0.66|i loved=-0.75|i might=-0.49|i think=-1.08|i try=-0.56|i will=-0.68|i wish=-0.65|i would=-0.57|
    i write=0.93|i'd=-0.78|i'd <noun>=-0.66|i'll=-0.88|i'll have=-0.6|i'm=0.45|i'm <adjective>=-0.72|
    i'm <name>=-0.51|i'm <noun>=-0.58|i'm <number>=0.8|i'm <past>=0.99|i'm a=1.17|i'm also=0.43|i'm always=-0.67|
    i'm an=1.41|i'm doing=-0.45|i'm especially=-0.56|i'm excited=-0.66|i'm in=0.94|i'm just=-0.73|i'm not=-0.97|
    i'm so=-0.52|i'm still=-0.67|i've=-0.24|i've been=0.45|i've heard=-0.49|i've never=-0.38|in=0.5|
    into <noun>=-0.57|is=-0.41|is <adjective>=0.38|is <noun>=0.32|is probably=-0.55|is the=-0.7|it=-1.4|
    it is=-0.31|it like=-0.71|it's=-1.1|it's <number>=-0.5|it's a=-0.41|it's also=-0.45|it's my=0.58|it's so=-0.45|
    just moved=0.96|keep=-0.57|know=-0.76|know <noun>=-0.81|learn=-0.68|learned=-0.75|learning=-0.86|
    learning about=-1.08|like=-0.09|like <adjective>=-0.5|like <name>=-0.77|like a=-0.34|like being=-0.79|
    like it=-0.5|like that=-0.59|like the=-0.99|like to=0.53|listen=0.36|listen to=0.37|live=0.83|living=0.42|
    looking=-0.49|looking for=-0.24|make <noun>=0.69|make a=-0.44|maybe=-0.58|me=0.24|me too=-0.39|meet you=-0.96|
    might=-0.5|might have=-0.4|might just=-0.51|more=-0.77|more <noun>=-0.77|must=-0.53|must be=-0.4|my=0.34|
    my <adjective>=0.51|my <noun>=-0.1|never=-0.33|no <noun>=-0.32|not <adjective>=-0.44|of=-0.3|
    of <adjective>=-0.72|of <name>=-0.54|of <noun>=0.14|of a=-0.86|oh=-0.59|oh that=-0.25|oh that's=-0.75|on=0.25|
    on <noun>=0.32|on a=-0.28|on the=0.38|out=-0.19|out to=-0.46|over=0.55|play=-0.17|play <noun>=-0.24|
    play the=0.85|play with=0.65|playing <noun>=0.84|probably=-0.68|produce=1.3|read=-0.33|read <noun>=0.47|
    read go=-0.58|read watch=-0.82|really=-0.29|really <adjective>=-0.19|relax and=-0.64|ride=0.59|
    ride <noun>=0.96|run=0.47|running=0.65|see=-0.26|seeing=-0.97|seen=-0.39|should=-0.35|sing=0.73|so=-0.11|
    so <adjective>=-0.73|so i=0.69|so too=-0.64|some=-0.4|soon=-0.72|sounds=-1.41|sounds <adjective>=-0.29|
    sounds like=-0.92|start=-0.48|stop=0.97|talk to=-0.76|talking=-0.67|talking to=-0.43|thank=-0.55|
    thank you=-0.55|that=-1|that <noun>=0.3|that sounds=-0.86|that's=-0.81|that's <adjective>=-0.49|
    that's <noun>=-0.55|that's a=-1.84|the=-0.27|the <name>=-0.63|the <noun>=0.13|the most=-0.7|their=-0.98|
    their <noun>=-1.26|them=-0.89|there=-0.52|they=-0.67|they're=-0.56|they're <adjective>=-0.71|they're a=-0.85|
    they're so=-0.71|think=-0.34|think it's=-0.81|think my=-0.55|think so=-0.61|thinking=-0.73|
    thinking about=-0.93|this=-0.27|those=-1.58|those <noun>=-0.99|those are=-0.71|to <adjective>=0.48|
    to <noun>=0.3|to <number>=0.74|to a=-1.07|to be=0.55|to create=-0.78|to do=-1.13|to go=-0.42|to grow=-0.83|
    to have=-0.31|to hear=-0.41|to help=-0.55|to it=-0.51|to keep=-0.65|to play=0.16|to read=-0.66|to ride=0.38|
    to sing=0.46|to spend=-0.54|to you=-0.34|too=-0.91|try=-0.18|try it=-0.38|try my=-0.82|under=0.96|up to=-0.59|
    used=-0.4|used to=-0.38|walk=0.5|wanted to=-0.39|was=-0.12|was <adjective>=-0.44|was a=-0.37|
    watch <noun>=-0.36|we=-0.82|we have=-0.6|we're=-0.46|well=-0.44|well <noun>=-0.62|what=-0.35|what <noun>=0.29|
    what are=-0.51|what do=-0.06|what else=-0.6|what's=-0.2|what's it=-0.68|when=0.27|where=-0.67|where do=-0.59|
    who=0.32|will=-0.74|wish=-0.66|wish i=-0.63|with <adjective>=0.41|with <noun>=-0.35|with my=0.36|won't=-0.58|
    working on=-0.65|working with=-0.55|would=-0.6|would <noun>=-0.52|write=0.16|write <noun>=0.7|yet=-1.27|
    you=-0.75|you <noun>=-0.65|you do=-0.57|you doing=-0.31|you have=-0.67|you like=0.38|you should=-0.2|
    you think=0.82|you too=-0.43|you want=-0.12|you'd=-0.7|you'll=-1.09|you're=-0.56|you're <adjective>=-0.59|
    you're a=-0.36|you've=-0.7|your=-0.12|your <adjective>=0.11|your <noun>=-0.99|`,
};
