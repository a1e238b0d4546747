<script>
import { whoAmI } from './who.remote';

let answer = $state('');
</script>

<h1>Notes</h1>
<button type="button" onclick={async () => (answer = await whoAmI())}>Ask</button>
<output>{answer}</output>
