<script>
import { enhance } from '$app/forms';

const { data } = $props();
</script>

<h1>Hello, {data.name}</h1>
<form method="post" action="/notes?/guarded" use:enhance><button type="submit">Save</button></form>
